;;; tables.el --- Ways to give `own-mode' a syntax table, one a paragraph

(defvar own-mode-syntax-table
  (let ((table (make-syntax-table)) (pairs '(?! "w" ?? "_")))
    (c-populate-syntax-table table)
    (dolist (char '(?@ ?~)) (modify-syntax-entry char "_" table))
    (mapc (lambda (char) (modify-syntax-entry char "w" table)) "#$")
    (while pairs (modify-syntax-entry (pop pairs) (pop pairs) table))
    (modify-syntax-entry '(#x100 . #x17F) ". 12" table)
    table))
(define-derived-mode own-mode text-mode "")

(defvar own-table nil)
(unless own-table
  (setq own-table (copy-syntax-table text-mode-syntax-table))
  (dotimes (char 128)
    (when (equal (aref (standard-syntax-table) char) (string-to-syntax "_"))
      (modify-syntax-entry char "." own-table))))
(defun own-set-up () (set-syntax-table own-table) (modify-syntax-entry ?- "w"))
(defun own-mode () (setq major-mode 'own-mode) (own-set-up))

(defconst own-base
  (with-syntax-table (copy-syntax-table) (modify-syntax-entry ?. "_") (syntax-table)))
(define-derived-mode own-base-mode prog-mode "" :syntax-table own-base)
(define-derived-mode own-mode own-base-mode "" (modify-syntax-entry ?' "w"))
