;;; relint-report.el --- List what relint looks at and warns about  -*- lexical-binding: t -*-

;; Its arguments are the source files of xr and relint, then the files to scan.  For the INDEXth of
;; those it prints `seen INDEX HEX' for each regexp that relint checks, and `warns INDEX LINE' for
;; each warning about a regexp or a skip set.

(require 'bytecomp)

(let ((gc-cons-threshold (* 200 1024 1024))
      (inhibit-message t)
      (compiled (make-temp-file "relint" nil ".elc"))
      (index 0))
  ;; Interpreted, the two take minutes.
  (dolist (library (list (pop command-line-args-left) (pop command-line-args-left)))
    (let ((byte-compile-dest-file-function (lambda (_) compiled)))
      (byte-compile-file library)
      (load compiled nil t t)))
  (delete-file compiled)
  (advice-add 'xr-lint :before
              (lambda (regexp &rest _)
                (princ (format "seen %d %s\n" index
                               (mapconcat (lambda (byte) (format "%02x" byte))
                                          (encode-coding-string regexp 'utf-8-unix) "")))))
  (while command-line-args-left
    (with-temp-buffer
      (insert-file-contents (pop command-line-args-left))
      (emacs-lisp-mode)
      (pcase-dolist (`(,message ,expression ,place . ,_) (relint-buffer (current-buffer)))
        ;; This warning is about any string, a documentation string too.
        (unless (string-prefix-p "Ineffective string escape" message)
          (princ (format "warns %d %d\n" index (line-number-at-pos (or place expression)))))))
    (setq index (1+ index))))
