;;; sample.el --- Regexps in every place they hide  -*- lexical-binding: t -*-
;; (looking-at "in a comment")

(defconst sample-name-re "[a-zé]+"
  "Not a pattern: (string-match \"in a docstring\" x).")
(defvar sample-indent-regexp (concat "^" (regexp-opt '("if" "in") 'words) "\\s-*"))
(defcustom sample-tag-regex (purecopy "<\\(\\w+\\)>") "A tag." :type 'regexp)
(defvar sample-unset-regexp nil)
(defvar sample-greeting "an ordinary string")
(defconst sample-pair-re (format "%s=%s" sample-name-re (regexp-quote "a.b")))

(rx-define sample-number (+ digit))

(defun sample-parse (looking-at prefix)
  (let ((case-fold-search nil)
        (quote-character ?\")
        (line-re "^\t\\(.*\\)\
$"))
    (when (re-search-forward "\\`#\\([0-9]+\\)" nil t)
      (replace-regexp-in-string (concat "^" prefix) "" (match-string 1))))
  (posix-looking-at (if prefix "a\\|ab" sample-indent-regexp))
  (split-string prefix "[,;]" t "[ \t]+")
  (funcall #'string-match-p sample-name-re prefix)
  (memq prefix '(looking-at looking-back))
  (looking-back (rx bol ; a comment
                    (? "-") (group (any ?\( "a-z"))))
  (rx sample-number "px")
  (rx (literal prefix) eol)
  (rx-let ((word-pair (seq word word))) (string-match (rx word-pair) prefix))
  (looking-at "\\(unclosed"))

(defmacro sample-at (pattern)
  `(or (looking-at ,pattern) (looking-at "\351\\'")))

(defvar sample-font-lock-keywords-1
  `("\\<TODO\\>"
    ("^\\(def\\) " (1 font-lock-keyword-face) ("\\(\\w+\\)," nil nil (1 'bold)))
    (,(regexp-opt '("true" "false") 'symbols) . font-lock-constant-face)
    (sample-match-function 1 "not a matcher")
    (eval . (cons (concat "^" sample-greeting) 'italic))
    ,@(when sample-greeting (list (cons "@\\w+" 'bold)))))

(defvar sample-highlights '(("select\\|from" . 'bold)))

(define-derived-mode sample-mode prog-mode "Sample"
  (setq-local comment-start-skip "#+ *")
  (setq font-lock-defaults '(sample-highlights nil t))
  (font-lock-add-keywords nil '(("FIXME" 0 'warning))))
