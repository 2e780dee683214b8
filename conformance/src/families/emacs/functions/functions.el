;;; functions.el --- Make the calls that dialex::emacs is compared on  -*- lexical-binding: t -*-

;; A call is a JSON object, as call.rs describes it. Its `function' only chooses a branch below.

(defvar call nil "The call that is being made, as a property list.")

(defun call-get (key) (plist-get call key))
(defun call-string (key) (and (call-get key) (adapter-decode (call-get key))))

(defvar call-tables (make-hash-table :test #'equal) "Case and category tables, which copy slowly.")

(defun call-table (key make)
  (or (gethash key call-tables) (puthash key (funcall make) call-tables)))

(defun call-case-table ()
  (let ((table (copy-sequence (standard-case-table))))
    (set-char-table-extra-slot table 0 (copy-sequence (char-table-extra-slot table 0)))
    (pcase-dolist (`(,upper ,lower) (call-get :cases))
      (set-case-syntax-pair upper lower table))
    table))

(defun call-category-table ()
  (let ((table (copy-category-table)))
    (define-category ?Z "A category of the caller's own." table)
    (pcase-dolist (`(,char ,category ,reset) (call-get :categories))
      (modify-category-entry char category table reset))
    table))

(defun call-prepare-buffer ()
  ;; In a buffer, Emacs 28 rejects \9 unless some earlier search had that many groups.
  (string-match "\\(?9:\\)" "")
  (pcase-dolist (`(,char ,descriptor) (call-get :syntax))
    (modify-syntax-entry char (adapter-decode descriptor)))
  (when (call-get :cases)
    (set-case-table (call-table (call-get :cases) #'call-case-table)))
  (when (call-get :categories)
    (set-category-table (call-table (call-get :categories) #'call-category-table)))
  (set-buffer-multibyte (not adapter-unibyte))
  (insert (call-string :text))
  (narrow-to-region (call-get :min) (call-get :max))
  (goto-char (call-get :point)))

(defun call-found (found)
  (if found (adapter-groups 0) "nil"))

(defun call-search (search)
  (let* ((noerror (nth (call-get :noerror) '(nil t move)))
         (found (funcall search (call-string :pattern) (call-get :bound) noerror (call-get :count))))
    (call-found found)))

(defun call-replacing (replace &optional string)
  (funcall replace (call-string :with) (call-get :fixedcase) (call-get :literal) string
           (call-get :subexp)))

(defun call-in-region (replace)
  ;; Emacs 28 does not move an END that is a number along with the text.
  (let ((end (copy-marker (or (call-get :bound) (point-max)) t)))
    (format "%d" (or (funcall replace (call-string :pattern) (call-string :with)
                              (call-get :start) end)
                     0))))

(defun call-perform-replace ()
  (let ((unread-command-events (append (call-get :answers) '(?q)))
        (case-replace (not (call-get :fixedcase)))
        (regexp (not (call-get :literal)))
        (count (call-get :count))
        (with (call-string :with)))
    (perform-replace (call-string :pattern) (if (> count 1) (list with "Next") with) t regexp
                     (call-get :delimited) (and (> count 1) (1- count)) nil
                     (call-get :start) (call-get :bound) (call-get :backward))
    "done"))

(defun call-value (pattern text start)
  (pcase (call-get :function)
    ("re-search-forward" (call-search #'re-search-forward))
    ("re-search-backward" (call-search #'re-search-backward))
    ("search-forward" (call-search #'search-forward))
    ("search-backward" (call-search #'search-backward))
    ("posix-search-forward" (call-search #'posix-search-forward))
    ("posix-search-backward" (call-search #'posix-search-backward))
    ("looking-at" (call-found (looking-at pattern)))
    ("posix-looking-at" (call-found (posix-looking-at pattern)))
    ("looking-back" (call-found (looking-back pattern (call-get :bound) (call-get :backward))))
    ("replace-match" (call-found (and (re-search-forward pattern nil t)
                                      (progn (call-replacing #'replace-match) t))))
    ("match-substitute-replacement"
     (if (re-search-forward pattern nil t)
         (adapter-encode (call-replacing #'match-substitute-replacement))
       "nil"))
    ("replace-regexp-in-region" (call-in-region #'replace-regexp-in-region))
    ("replace-string-in-region" (call-in-region #'replace-string-in-region))
    ("perform-replace" (call-perform-replace))
    ("string-match" (call-found (string-match pattern text start)))
    ("posix-string-match" (call-found (posix-string-match pattern text start)))
    ("replace-match-in-string" (if (string-match pattern text start)
                                   (adapter-encode (call-replacing #'replace-match text))
                                 "nil"))
    ("replace-regexp-in-string"
     (adapter-encode
      (replace-regexp-in-string
       pattern
       (if (call-get :backward)
           (lambda (matched) (concat (call-string :with) (format "%s." (match-end 1)) matched))
         (call-string :with))
       text (call-get :fixedcase) (call-get :literal) (call-get :subexp) start)))
    ("split-string" (mapconcat #'adapter-encode
                               (split-string text pattern (call-get :literal) (call-string :trim))
                               ","))
    ("string-replace" (adapter-encode (string-replace pattern (call-string :with) text)))))

(defun call-answer (json)
  "The value of the call in JSON, and the buffer afterwards."
  (let* ((call (json-parse-string json :object-type 'plist :array-type 'list
                                  :null-object nil :false-object nil))
         (adapter-unibyte (call-get :unibyte))
         (case-fold-search (call-get :fold)))
    (call-prepare-buffer)
    (when (string-prefix-p "posix-" (call-get :function)) (adapter-empty-cache))
    (condition-case failure
        (let ((value (call-value (call-string :pattern) (call-string :text) (call-get :start))))
          (format "%s | %d %d %d %s" value (point) (point-min) (point-max)
                  (adapter-encode (progn (widen) (buffer-string)))))
      ((search-failed args-out-of-range) (format "%s" (car failure)))
      (error (concat "error " (error-message-string failure))))))

(push (cons "call" #'call-answer) adapter-handlers)
