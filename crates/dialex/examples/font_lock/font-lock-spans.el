;;; font-lock-spans.el --- What real Font Lock makes of a file  -*- lexical-binding: t -*-

;; Usage: emacs --batch -l font-lock-spans.el FILE
;; The keywords are those of ‘highlight.rs’; the syntax table is Emacs Lisp mode's own.

(defconst spans-keywords
  '(("\\_<\\?\\s\\?.\\|\\(\\s<.*\\)\\|\\(\\s\"\\(?:\\s\\\\(?:.\\|\\s>\\)\\|\\S\"\\)*\\s\"\\)"
     (1 'Comment nil t) (2 'String nil t))
    ("\\s(\\(def\\(?:un\\|macro\\|subst\\)\\)\\_>\\s-*\\(\\(?:\\sw\\|\\s_\\)+\\)?"
     (1 'Keyword) (2 'Function nil t))
    ("\\s(\\(def\\(?:var\\|const\\|custom\\)\\)\\_>\\s-*\\(\\(?:\\sw\\|\\s_\\)+\\)?"
     (1 'Keyword) (2 'Variable nil t))
    ("\\s(\\(and\\|cond\\|dolist\\|if\\|lambda\\|let\\*?\\|or\\|progn\\|setq\\|unless\\|when\\|while\\)\\_>"
     (1 'Keyword))
    ("\\_<[:&]\\(?:\\sw\\|\\s_\\)+\\_>" (0 'Builtin))
    ("[`‘]\\(\\(?:\\sw\\|\\s_\\)+\\)['’]" (1 'Constant t)))
  "The value for `font-lock-keywords'.")

(defun spans-print (&optional start)
  "Print each run of one face, from START on."
  (let ((start (or start (point-min))))
    (while (< start (point-max))
      (let ((end (next-single-property-change start 'face nil (point-max)))
            (face (get-text-property start 'face)))
        (when face (princ (format "%d %d %s\n" start end face)))
        (setq start end)))))

(with-temp-buffer
  (let ((coding-system-for-read 'utf-8-unix))
    (insert-file-contents (pop command-line-args-left)))
  (set-syntax-table emacs-lisp-mode-syntax-table)
  (setq font-lock-defaults '(spans-keywords :keywords-only))
  (font-lock-ensure)
  (spans-print))
