;;; count.el --- Prints the number of matches and the seconds taken  -*- lexical-binding: t -*-

(defun count-file-text (file)
  (with-temp-buffer (insert-file-contents file) (buffer-string)))

(let* ((coding-system-for-read 'utf-8-unix)
       (source (count-file-text (pop command-line-args-left)))
       (text (count-file-text (pop command-line-args-left)))
       (options (prog1 command-line-args-left (setq command-line-args-left nil)))
       (regexp (if (member "emacs-rx" options) (rx-to-string (read source) t) source))
       (count 0))
  (with-temp-buffer
    (insert text)
    (goto-char (if (member "Backward" options) (point-max) (point-min)))
    (setq case-fold-search (and (member "icase" options) t))
    (let ((began (float-time)))
      (cond ((member "Backward" options)
             (while (re-search-backward regexp nil t) (setq count (1+ count))))
            ((member "LookingAt" options)
             (while (not (eobp))
               (when (looking-at regexp) (setq count (1+ count)))
               (forward-line)))
            (t (while (re-search-forward regexp nil t) (setq count (1+ count)))))
      (princ (format "%d %f\n" count (- (float-time) began))))))
