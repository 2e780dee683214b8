#lang racket/base
;; Lists the literal regexps that Racket's own reader sees.
;; Reads one file name a line, and prints `INDEX HEX` for each regexp in the INDEXth file.

(require file/sha1 racket/match)

(define (note index source)
  (printf "~a ~a\n" index
          (bytes->hex-string (if (string? source) (string->bytes/utf-8 source) source))))

(define (walk index datum)
  (match datum
    [(or (? regexp?) (? byte-regexp?)) (note index (object-name datum))]
    [(list (or 'regexp 'pregexp 'byte-regexp 'byte-pregexp)
           (and source (or (? string?) (? bytes?))))
     (note index source)]
    [(cons first rest) (walk index first) (walk index rest)]
    [(? vector?) (walk index (vector->list datum))]
    [(? hash?) (walk index (hash->list datum))]
    [(box inner) (walk index inner)]
    [_ (void)]))

(parameterize ([read-accept-reader #t] [read-accept-lang #t])
  (for ([file (in-lines)] [index (in-naturals)])
    (call-with-input-file file
      (lambda (port)
        (for ([datum (in-port read port)])
          (walk index datum))))))
