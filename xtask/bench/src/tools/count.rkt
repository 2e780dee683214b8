#lang racket/base
;; Prints the number of matches and the seconds taken.
(require racket/file)

(define-values (source text options)
  (let ([arguments (vector->list (current-command-line-arguments))])
    (values (file->string (car arguments)) (file->string (cadr arguments)) (cddr arguments))))

(define began (current-inexact-milliseconds))
(define pattern ((if (member "racket-px" options) pregexp regexp) source))
(define count (length (regexp-match-positions* pattern text)))
(printf "~a ~a\n" count (/ (- (current-inexact-milliseconds) began) 1000))
