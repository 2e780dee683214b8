#lang racket/base
;; Answers requests with Racket's own regexp functions. Every offset counts bytes.

(require file/sha1 racket/list racket/string)

(define (from-hex word) (if (equal? word "-") #"" (hex-string->bytes word)))
(define (as-bytes text) (if (string? text) (string->bytes/utf-8 text) text))
(define (to-hex text)
  (if (equal? (as-bytes text) #"") "-" (bytes->hex-string (as-bytes text))))
(define (as-string bytes) (and (bytes-utf-8-length bytes #f) (bytes->string/utf-8 bytes)))

;; Thrown in place of an answer that has been settled early.
(struct reply (words))
(define (reply! . words) (raise (reply words)))

;; Whether `e` is how a function that makes a regexp rejects its pattern.
(define (refusal? e) (and (exn:fail? e) (regexp-match? #rx"^(byte-)?p?regexp: " (exn-message e))))

;; Whether a byte pattern names #xB5 or #xFF, alone or in a range.
(define (may-hold-wide-capital? pattern)
  (regexp-match? #rx#"[\265\377]|[\0-\264]-[\\]?[\266-\376]" pattern))

(define (compile-afresh dialect flags pattern)
  (define px? (equal? dialect "racket-px"))
  (define bytes? (member "bytes" flags))
  (define (make source)
    (with-handlers ([refusal? (lambda (e) (reply! "error" "syntax" (to-hex (exn-message e))))])
      (if bytes?
          ((if px? byte-pregexp byte-regexp) source)
          ((if px? pregexp regexp)
           (or (as-string source) (reply! "skip" "a Racket string is always valid UTF-8"))))))
  (when (and bytes? (or (member "icase" flags) (regexp-match? #rx#"[(][?][-ims]*i" pattern))
             (may-hold-wide-capital? pattern))
    (reply! "skip" "Racket corrupts its memory on a byte whose capital is above 255"))
  (when (regexp-match? #rx#"[(][?][(]0+[)]" pattern)
    (reply! "skip" "Racket raises an error when it tests group 0"))
  ;; The pattern must be valid by itself, and its end must not swallow the closing parenthesis.
  (define plain (make pattern))
  (cond [(not (member "icase" flags)) plain]
        [(regexp-match? #px#"(^|[^\\\\])(\\\\\\\\)*\\\\$" pattern)
         (make (bytes-append #"(?i:" pattern #"\0)"))]
        [else (make (bytes-append #"(?i:" pattern #")"))]))

;; Requests come in runs, and a large class takes long to compile, so the last regexp is kept.
(define last-compiled (cons #f #f))
(define (compile-pattern . key)
  (unless (equal? key (car last-compiled))
    (set! last-compiled (cons key (apply compile-afresh key))))
  (cdr last-compiled))

(define (span-words text spans)
  (define (offset index) (if (string? text) (string-utf-8-length text 0 index) index))
  (append-map (lambda (span) (if span (list (offset (car span)) (offset (cdr span))) '(-1 -1)))
              spans))

(define (answer op dialect flags start-word pattern text-word with-word _syntax)
  (define rx (compile-pattern dialect (string-split flags ",") (from-hex pattern)))
  (define raw (from-hex text-word))
  (define text (or (and (regexp? rx) (as-string raw)) raw))
  (define byte-start (or (string->number start-word) 0))
  (when (> byte-start (bytes-length raw))
    (with-handlers ([exn:fail? (lambda (e) (reply! "error" "request" (to-hex (exn-message e))))])
      (regexp-match rx raw byte-start)))
  (define start
    (if (string? text)
        (or (bytes-utf-8-length raw #f 0 byte-start)
            (reply! "skip" "the start is inside a character"))
        byte-start))
  (define (template)
    (define with (from-hex with-word))
    (if (string? text) (or (as-string with) (reply! "skip" "the template is not a string")) with))
  (define (all) (regexp-match-positions* rx text start #:match-select values))
  ;; The ledger's listing-loses-its-place, where no single search can say what is right.
  (when (and (regexp? rx) (bytes? text) (not (member op '("find" "replace")))
             (ormap (lambda (spans) (= (caar spans) (cdar spans))) (all)))
    (reply! "skip" "after an empty match Racket loses its place in invalid UTF-8"))
  (case op
    [("find")
     (define spans (regexp-match-positions rx text start))
     (if spans (cons "groups" (span-words text spans)) '("none"))]
    [("find_all")
     (cons "matches" (append-map (lambda (spans) (append (span-words text spans) '(";"))) (all)))]
    [("count") (list "count" (length (all)))]
    [("split") (cons "parts" (map to-hex (regexp-split rx text start)))]
    [("replace")
     (unless (zero? start) (reply! "skip" "regexp-replace has no start"))
     (list "text" (to-hex (regexp-replace rx text (template))))]
    [("replace_all") (list "text" (to-hex (regexp-replace* rx text (template) start)))]
    [else (list "skip" "Racket has no" op)]))

;; A call of a function by name, with every optional argument:
;; `call FUNCTION DIALECT FLAGS PATTERN KIND TEXT START END PREFIX WITH`. The answer is the result
;; as data, with texts in hexadecimal, and then what is left in the port.
(define (call function dialect flags pattern kind text-word start-word end-word prefix-word with-word)
  (define rx (compile-pattern dialect (string-split flags ",") (from-hex pattern)))
  (define raw (from-hex text-word))
  (define in (case kind [("string") (as-string raw)] [("bytes") raw] [else (open-input-bytes raw)]))
  (define start (string->number start-word))
  (define end (string->number end-word))
  (define prefix (from-hex prefix-word))
  (define with (as-string (from-hex with-word)))
  (define out (open-output-bytes))
  (define (both proc) (call-with-values (lambda () (proc rx in start end #f prefix 3)) list))
  (define result
    (case function
      [("match") (regexp-match rx in start end #f prefix)]
      [("match?") (regexp-match? rx in start end #f prefix)]
      [("positions") (regexp-match-positions rx in start end #f prefix)]
      [("skipped") (regexp-match rx in 0 end out prefix) (get-output-bytes out)]
      [("match/end") (both regexp-match/end)]
      [("positions/end") (both regexp-match-positions/end)]
      [("try") (regexp-try-match rx in start end #f prefix)]
      [("peek") (regexp-match-peek rx in start end #f prefix)]
      [("peek-positions/end") (both regexp-match-peek-positions/end)]
      [("peek-positions*") (regexp-match-peek-positions* rx in start end prefix)]
      [("match*") (regexp-match* rx in start end prefix #:match-select values)]
      [("positions*") (regexp-match-positions* rx in start end prefix #:match-select values)]
      [("split") (regexp-split rx in start end prefix)]
      [("replace") (regexp-replace rx in with prefix)]
      [("replace*") (regexp-replace* rx in with 0 end prefix)]))
  (define (plain value)
    (cond [(or (string? value) (bytes? value)) (to-hex value)]
          [(pair? value) (cons (plain (car value)) (plain (cdr value)))]
          [else value]))
  (define rest (and (input-port? in) (read-bytes (add1 (bytes-length raw)) in)))
  (list (plain result) (to-hex (if (bytes? rest) rest #""))))

;; `clusters TEXT…` answers with the grapheme cluster that starts at each character of the texts.
(define (clusters words)
  (for*/list ([text (map (compose1 as-string from-hex) words)] [at (string-length text)])
    (to-hex (substring text at (+ at (string-grapheme-span text at))))))

(displayln "ready")
(flush-output)
(for ([line (in-lines)])
  (define words (string-split line " "))
  (define answer-words
    (with-handlers ([reply? reply-words]
                    [exn:fail? (lambda (e) (list "failed" (to-hex (exn-message e))))])
      (case (car words)
        [("call") (apply call (cdr words))]
        [("clusters") (cons "clusters" (clusters (cdr words)))]
        [else (apply answer words)])))
  (displayln (string-join (map (lambda (word) (format "~a" word)) answer-words)))
  (flush-output))
