#lang at-exp racket
; #rx"in a comment"
#| #rx"in a #| nested |# block" |#
#;(regexp "in a datum comment")
(define note "#rx\"in a string\"")
(define characters (list #\" #\; #\( '|#rx"in a symbol"|))
(define word-rx #px"\\b\\w+\u00e9\t")

(define (parse line regexp-text)
  (let ([regexp "a binding"])
    (match line
      [(regexp #rx"^(a|b)$") #rx#"\377+"]
      [(pregexp "\\d+") (byte-pregexp #"\\s")]
      [_ (regexp (string-append "^" "joined"))]))
  (regexp-match? "given as a string" line)
  (regexp-split word-rx line)
  (pregexp (format "^~a" regexp-text))
  '(regexp "in data"))

(define table #hash((key . #px#"in a table")))
(define raw @pregexp{\d{2} "})
(define here (regexp #<<END
a"b
END
))
