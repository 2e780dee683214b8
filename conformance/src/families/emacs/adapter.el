;;; adapter.el --- Answer dialex's wire format with Emacs's own functions  -*- lexical-binding: t -*-

;; Patterns and texts arrive as hexadecimal, and rx forms are only ever read, never evaluated.

(require 'rx)

(define-error 'adapter-skip "Emacs cannot be asked this")

(defvar adapter-unibyte nil "Whether the strings of the request are unibyte.")

(defun adapter-decode (word)
  "The string that the hexadecimal WORD stands for."
  (let ((bytes (make-string (/ (length word) 2) 0)))
    (dotimes (index (length bytes))
      (aset bytes index (string-to-number (substring word (* 2 index) (* 2 (1+ index))) 16)))
    (if adapter-unibyte bytes (string-to-multibyte (decode-coding-string bytes 'utf-8-unix)))))

(defun adapter-encode (string)
  (if (equal string "")
      "-"
    (mapconcat (lambda (byte) (format "%02x" byte))
               (if (multibyte-string-p string) (encode-coding-string string 'utf-8-unix) string)
               "")))

(defun adapter-list (word)
  (unless (equal word "-") (split-string word ",")))

;;; Patterns

(defun adapter-evaluates-p (form)
  "Whether rx would run Lisp to translate FORM."
  (let (found)
    (while (and (consp form) (not found))
      (setq found (or (eq (car form) 'eval) (adapter-evaluates-p (car form)))
            form (cdr form)))
    found))

(defun adapter-reject (failure)
  "Signal that FAILURE makes the pattern invalid."
  (signal 'invalid-regexp (list (error-message-string failure))))

(defun adapter-read (source)
  "The one form in SOURCE."
  (condition-case failure
      ;; Only the reader may see this binding: compiled Lisp that rx loads needs `read-circle'.
      (pcase-let ((`(,form . ,end) (let ((read-circle nil)) (read-from-string source))))
        (unless (string-match-p "\\`\\(?:[\0- ]\\|;.*\\)*\\'" (substring source end))
          (error "Text after the form"))
        form)
    (error (adapter-reject failure))))

(defun adapter-rx (source)
  "The regexp for the one rx form in SOURCE."
  (let ((form (adapter-read (string-to-multibyte source))))
    (when (adapter-evaluates-p form)
      (signal 'adapter-skip '("the form would run Lisp")))
    (condition-case failure
        (rx-to-string form t)
      ;; These come of loading Lisp or of a missing function, and not of the form.
      ((invalid-read-syntax file-error void-function void-variable)
       (signal (car failure) (cdr failure)))
      (error (adapter-reject failure)))))

(defun adapter-regexp (dialect word)
  "The string regexp of a request."
  (if (equal dialect "emacs-rx")
      (adapter-rx (adapter-decode word))
    (adapter-decode word)))

;;; Operations

(defun adapter-empty-cache ()
  "Push everything out of Emacs's cache of 20 compiled regexps.
Emacs 28 can miss the longest match of one that `string-match' has just compiled."
  (dotimes (index 20) (string-match (number-to-string index) "")))

(defun adapter-groups (base)
  "The match data, counted from BASE."
  (mapconcat (lambda (position) (number-to-string (if position (- position base) -1)))
             (seq-remove #'bufferp (match-data t)) " "))

(defun adapter-matches (match regexp text start)
  "The groups of the matches that `replace-regexp-in-string' replaces, as MATCH finds them."
  (when (> start (length text))
    (signal 'args-out-of-range (list text start)))
  (let (matches)
    (while (and (< start (length text)) (funcall match regexp text start))
      (push (adapter-groups 0) matches)
      (setq start (max (match-end 0) (1+ (match-beginning 0)))))
    (nreverse matches)))

(defun adapter-find-back (search regexp text start)
  (set-buffer-multibyte (not adapter-unibyte))
  (insert text)
  (when start (goto-char (1+ start)))
  (if (funcall search regexp nil t) (concat "groups " (adapter-groups 1)) "none"))

(defun adapter-operate (op regexp text start with flags)
  (let* ((case-fold-search (and (member "icase" flags) t))
         (fixedcase (member "fixedcase" flags))
         (longest (member "longest" flags))
         (match (if longest #'posix-string-match #'string-match)))
    ;; Not every operation gets to use the regexp, and a bad one is refused all the same.
    (when longest (adapter-empty-cache))
    (funcall match regexp "")
    (pcase op
      ("find" (if (funcall match regexp text start) (concat "groups " (adapter-groups 0)) "none"))
      ("find_all" (concat "matches " (mapconcat (lambda (groups) (concat groups " ;"))
                                                (adapter-matches match regexp text (or start 0))
                                                " ")))
      ("count" (format "count %d" (length (adapter-matches match regexp text (or start 0)))))
      ("find_back" (adapter-find-back (if longest #'posix-search-backward #'re-search-backward)
                                      regexp text start))
      ("replace" (concat "text " (adapter-encode (if (funcall match regexp text start)
                                                     (replace-match with fixedcase nil text)
                                                   text))))
      ((guard longest) "skip this function has no posix- form")
      ("replace_all" (concat "text " (adapter-encode (replace-regexp-in-string
                                                      regexp with text fixedcase nil nil start))))
      ((guard start) "skip split-string takes no start")
      ("split" (concat "parts " (mapconcat #'adapter-encode (split-string text regexp) " "))))))

(defun adapter-request (op dialect flags start pattern text with syntax)
  (let ((flags (adapter-list flags)))
    (dolist (entry (adapter-list syntax))
      (pcase-let ((`(,char ,descriptor) (mapcar #'adapter-decode (split-string entry ":"))))
        (modify-syntax-entry (aref char 0) descriptor)))
    (let ((adapter-unibyte (member "bytes" flags)))
      (adapter-operate op (adapter-regexp dialect pattern) (adapter-decode text)
                       (unless (equal start "-") (string-to-number start))
                       (adapter-decode with) flags))))

(defun adapter-refusal (failure)
  (let ((message (error-message-string failure)))
    (cond ((eq (car failure) 'adapter-skip) (concat "skip " (cadr failure)))
          ((string-prefix-p "Stack overflow" message) "skip Emacs ran out of stack")
          ((or (eq (car failure) 'invalid-regexp) (string-prefix-p "Invalid use of" message))
           (concat "error syntax " (adapter-encode (cadr failure))))
          ;; Emacs's own functions refuse an argument with one of these two.
          ((memq (car failure) '(args-out-of-range error))
           (concat "error request " (adapter-encode message)))
          (t (concat "failed " (adapter-encode message))))))

;;; The loop

(defvar adapter-handlers nil "Functions for lines that are not requests, by their first word.")

(defun adapter-answer (line)
  ;; Batch Emacs starts in the Lisp syntax table; a new buffer has the standard one.
  (with-temp-buffer
    (set-syntax-table (make-syntax-table))
    (let* ((words (split-string line " "))
           (handler (cdr (assoc (car words) adapter-handlers))))
      (condition-case failure
          (if handler (apply handler (cdr words)) (apply #'adapter-request words))
        (error (adapter-refusal failure))))))

(defun adapter-serve ()
  (let ((inhibit-message t)
        (gc-cons-threshold (* 16 1024 1024))
        line)
    ;; If rx cannot translate a valid form, the adapter must not start.
    (adapter-rx "(seq (or \"ab\" \"ac\") (not (any digit \"x-z\")))")
    (send-string-to-terminal "ready\n")
    (while (setq line (ignore-errors (read-from-minibuffer "")))
      (send-string-to-terminal (concat (adapter-answer line) "\n")))))
