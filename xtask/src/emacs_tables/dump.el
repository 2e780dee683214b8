;;; dump.el --- Print the standard character tables  -*- lexical-binding: t -*-

;; Each line is a kind (`set' or `map'), a name and pairs of decimal numbers, parted by tabs.
;; Sets are found by searching a buffer of every character, so they are what regexps see.

(defun dump-line (kind name pairs)
  (princ (format "%s\t%s\t%s\n" kind name
                 (mapconcat (lambda (pair) (format "%d %d" (car pair) (cdr pair))) pairs " "))))

(defconst dump-ranges '((0 . #xD7FF) (#xE000 . #x10FFFF) (#x3FFF80 . #x3FFFFF))
  "Unicode's scalar values, and the raw bytes.")

(defun dump-each-char (function)
  (dolist (range dump-ranges)
    (dotimes (index (1+ (- (cdr range) (car range))))
      (funcall function (+ (car range) index)))))

(defun dump-matching (name regexp)
  "Print the characters of this buffer that REGEXP matches."
  (goto-char (point-min))
  (let (ranges)
    (while (re-search-forward (concat regexp "\\{1,9999\\}") nil t)
      (push (cons (char-after (match-beginning 0)) (char-before)) ranges))
    (when ranges (dump-line "set" name (nreverse ranges)))))

(defun dump-mapping (name function &optional default)
  "Print each character that FUNCTION maps, once for each character that it becomes.
Those that DEFAULT, or else `identity', maps alike are left out."
  (let (pairs)
    (dotimes (char #x20000)
      (let ((image (funcall function char)))
        (unless (memq image (list nil (funcall (or default #'identity) char)))
          (mapc (lambda (to) (push (cons char to) pairs))
                (if (stringp image) image (list image))))))
    (dump-line "map" name (nreverse pairs))))

(defun dump-scripts ()
  (let (scripts)
    (map-char-table (lambda (key script)
                      (push (if (consp key) (cons (car key) (cdr key)) (cons key key))
                            (alist-get script scripts)))
                    char-script-table)
    (dolist (script (nreverse scripts))
      (dump-line "set" (format "script %s" (car script)) (cdr script)))))

(defun dump-category-pairs (name pairs)
  "Print PAIRS of categories, with 0 for nil, which stands for any."
  (dump-line "map" name (mapcar (lambda (pair) (cons (or (car pair) 0) (or (cdr pair) 0))) pairs)))

(with-temp-buffer
  (setq case-fold-search nil)
  (dump-each-char #'insert)
  (dolist (class '(alnum alpha ascii blank cntrl digit graph multibyte nonascii print unibyte xdigit))
    (dump-matching (format "class %s" class) (format "[[:%s:]]" class)))
  (dolist (designator (string-to-list "-.w_()'\"$\\/<>!|"))
    (dump-matching (format "syntax %c" designator) (format "\\s%c" designator)))
  (let ((categories (seq-filter #'category-docstring (number-sequence ?\s ?~))))
    (dump-line "set" "categories" (mapcar (lambda (name) (cons name name)) categories))
    (dolist (name categories)
      (dump-matching (format "category %c" name) (format "\\c%c" name))))
  (dump-scripts)
  (dump-category-pairs "word-combining-categories" word-combining-categories)
  (dump-category-pairs "word-separating-categories" word-separating-categories)
  (dump-mapping "downcase" (lambda (char) (aref (standard-case-table) char)))
  (dump-mapping "upcase" (lambda (char) (aref (char-table-extra-slot (standard-case-table) 0) char)))
  (dump-mapping "titlecase" (lambda (char) (get-char-code-property char 'titlecase))
                (lambda (char) (and (eq char (upcase char)) char)))
  (dolist (property '(special-uppercase special-titlecase))
    (dump-mapping property (lambda (char) (get-char-code-property char property)))))
