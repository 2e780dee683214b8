;;; editing_live.el --- Run the programs of editing_live.rs  -*- lexical-binding: t -*-

(require 'cl-lib)

(defvar marks nil "The markers of the program that is running.")

(defun show (value)
  (princ (format "%s " (string-replace "\n" "N" (format "%s" value)))))

(defmacro step (form)
  `(progn (show (condition-case failure ,form
                  (args-out-of-range 'range)
                  (error (error-message-string failure))))
          (show (list (point) (point-min) (point-max) (mapcar #'marker-position marks)))))

(defmacro program (text &rest steps)
  `(with-temp-buffer
     (insert ,text)
     (setq marks nil)
     ,@steps
     (widen)
     (show (buffer-string))
     (terpri)))

(defun query (from to regexp backward keys)
  "Replace FROM by TO, with KEYS for answers. Return where point was at each question."
  (let ((keys (append keys nil)) (inhibit-message t) points)
    (cl-letf (((symbol-function 'read-event) (lambda (&rest _) (push (point) points) (or (pop keys) ?q)))
              ((symbol-function 'read-string) (lambda (&rest _) "new"))
              ((symbol-function 'recursive-edit) (lambda () (forward-line 0) (insert "<é>")))
              ((symbol-function 'sit-for) #'ignore)
              ((symbol-function 'ding) #'ignore))
      (perform-replace from to t regexp nil nil nil nil nil backward))
    (nreverse points)))
