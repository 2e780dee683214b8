;;; literals.el --- List the literal regexps that Emacs's own reader sees  -*- lexical-binding: t -*-

;; Reads one file name a line, and prints `INDEX HEX' for each regexp in the INDEXth file.
;; Only calls of `literals-pure' functions on constants are ever evaluated.

(require 'seq)

(defconst literals-searchers
  '(string-match string-match-p looking-at looking-at-p looking-back re-search-forward
    re-search-backward search-forward-regexp search-backward-regexp posix-string-match
    posix-looking-at posix-search-forward posix-search-backward replace-regexp-in-string
    replace-regexp-in-region replace-regexp query-replace-regexp how-many count-matches
    flush-lines keep-lines))

(defconst literals-pure '(concat regexp-opt regexp-quote purecopy eval-when-compile))

(defvar literals-index 0)

(defun literals-mentions-p (symbol form)
  (memq symbol (flatten-tree form)))

(defun literals-constant-p (form)
  (cond ((symbolp form) (memq form '(nil t)))
        ((atom form) t)
        ((eq (car form) 'quote) t)
        ((eq (car form) 'rx) (not (literals-mentions-p 'eval form)))
        (t (and (memq (car form) literals-pure)
                (proper-list-p form)
                (seq-every-p #'literals-constant-p (cdr form))))))

(defun literals-note (form)
  "Print the value of FORM and return non-nil, if it is a constant string."
  (let ((value (and (literals-constant-p form) (ignore-errors (eval form t)))))
    (when (stringp value)
      (princ (format "%d %s\n" literals-index
                     (mapconcat (lambda (byte) (format "%02x" byte))
                                (encode-coding-string value 'utf-8-unix) ""))))))

(defun literals-named-p (variable ending)
  (and (symbolp variable) (string-match-p ending (symbol-name variable))))

(defun literals-regexp-variable-p (variable)
  (literals-named-p variable "-re\\(?:gexp?\\)?\\'"))

(defun literals-keywords (form)
  "Note the strings that start the keywords of the quoted lists in FORM."
  (pcase form
    (`(,(or 'quote '\`) ,(and (pred proper-list-p) keywords))
     (dolist (keyword keywords)
       (let ((matcher (if (consp keyword) (car keyword) keyword)))
         (when (stringp matcher) (literals-note matcher)))))
    (`(,(or 'append 'purecopy 'eval-when-compile) . ,(and (pred proper-list-p) parts))
     (mapc #'literals-keywords parts))))

(defun literals-walk (form)
  (unless (pcase form
            (`(,(or 'rx 'regexp-opt) . ,_) (and (eq (car form) 'rx) (literals-note form)))
            (`(,(pred (lambda (name) (memq name literals-searchers))) ,pattern . ,rest)
             (and (literals-note pattern) (progn (literals-walk-all rest) t)))
            (`(split-string ,text ,pattern . ,_)
             (and (literals-note pattern) (progn (literals-walk text) t)))
            (`(,(or 'defvar 'defconst 'defcustom 'defvar-local 'setq 'setq-local) ,name ,value . ,rest)
             (when (literals-named-p name "font-lock-keywords\\(?:-[0-9]\\)?\\'")
               (literals-keywords value))
             (and (literals-regexp-variable-p name)
                  (literals-note value)
                  (progn (literals-walk-all rest) t))))
    (literals-walk-all form)))

(defun literals-walk-all (forms)
  (while (consp forms)
    (literals-walk (pop forms))))

(let ((inhibit-message t)
      (max-lisp-eval-depth 10000)
      (max-specpdl-size 20000)
      (gc-cons-threshold (* 64 1024 1024))
      file)
  (while (setq file (ignore-errors (read-from-minibuffer "")))
    (with-temp-buffer
      (insert-file-contents file)
      (condition-case nil
          (while t (literals-walk (read (current-buffer))))
        (end-of-file nil)))
    (setq literals-index (1+ literals-index))))
