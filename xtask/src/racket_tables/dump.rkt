#lang racket/base
;; Prints Racket's Unicode data as the lines of a `SetTable`.

(define (hex n) (string-upcase (number->string n 16)))

(define (print-line name pairs)
  (printf "~a\t" name)
  (for ([pair (in-list pairs)] [index (in-naturals)])
    (unless (zero? index) (display " "))
    (display (hex (car pair)))
    (unless (= (car pair) (cdr pair)) (printf "-~a" (hex (cdr pair)))))
  (newline))

(define (for-each-char visit)
  (for ([code (in-range #x110000)] #:unless (<= #xD800 code #xDFFF))
    (visit (integer->char code) code)))

;; One line for each value that `classify` gives, other than #f.
(define (print-sets prefix classify)
  (define sets (make-hasheq))
  (for-each-char
   (lambda (char code)
     (define name (classify char))
     (when name
       (define ranges (hash-ref sets name '()))
       (hash-set! sets name
                  (if (and (pair? ranges) (= (cdar ranges) (sub1 code)))
                      (cons (cons (caar ranges) code) (cdr ranges))
                      (cons (cons code code) ranges))))))
  (for ([name (in-list (sort (hash-keys sets) symbol<?))])
    (print-line (format "~a ~a" prefix name) (reverse (hash-ref sets name)))))

(define (print-mapping name change)
  (define pairs '())
  (for-each-char
   (lambda (char code)
     (define image (char->integer (change char)))
     (unless (= image code) (set! pairs (cons (cons code image) pairs)))))
  (print-line name (reverse pairs)))

(printf "Unicode data as Racket ~a has it. Written by `cargo xtask racket-tables`.\n" (version))
(print-sets "category" char-general-category)
(print-sets "grapheme"
            (lambda (char)
              (define property (char-grapheme-break-property char))
              (and (not (eq? property 'Other)) property)))
(print-sets "emoji" (lambda (char) (and (char-extended-pictographic? char) 'pictographic)))
(print-mapping "upcase" char-upcase)
(print-mapping "downcase" char-downcase)
(print-mapping "foldcase" char-foldcase)
