;;; probe.el --- Runs the lines of emacs.txt  -*- lexical-binding: t -*-

(require 'cl-lib)
(require 'hi-lock)
(require 'subr-x)
(require 'thingatpt)

(defun gone () (not (string-prefix-p "ABC" (buffer-string))))
(defun answer-yes () (setq unread-command-events (list ?!)))
(defun need (function) (or (fboundp function) (throw 'answer "skipped")))
(defun highlighted () (font-lock-ensure) (get-text-property 1 'face))
(defun occurred () (and (get-buffer "*Occur*") (kill-buffer "*Occur*")))

(defun probe (form)
  "Print whether FORM finds its regexp, in a buffer that holds ABC."
  (with-current-buffer (generate-new-buffer "probe")
    (insert "ABC\n")
    (goto-char 1)
    (let ((inhibit-message t))
      (princ (format "%s\n" (catch 'answer (if (eval form t) 1 0)))))
    (setq unread-command-events nil)))
