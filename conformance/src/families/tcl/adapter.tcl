# Answers dialex's wire format with Tcl's own regexp and regsub.
#
# One more request, `words COMMAND HEX…`, calls either command with those words. Its answer is
# `ok RESULT NAME VALUE…` with each variable that was set, or `error MESSAGE CODE`, all in HEX.

# Tcl 9 refuses invalid UTF-8 unless it is told to read it as Tcl 8 does.
set lenient [expr {[package vsatisfies [info tclversion] 9-] ? "-profile tcl8" : ""}]

proc decode {hex} {
    if {$hex eq "-"} { set hex "" }
    encoding convertfrom {*}$::lenient utf-8 [binary decode hex $hex]
}

# Whether a stray byte is read as a character beyond Latin-1. Tcl 9 takes 0x80 to 0x9F for
# Windows-1252, so its regexp gets another text than Tcl 8's does.
proc is_read_otherwise {hex} {
    if {$::lenient eq "" || $hex eq "-"} { return false }
    set valid [encoding convertfrom -profile replace utf-8 [binary decode hex $hex]]
    set wide {[^\x00-\xff\ufffd]}
    expr {[regexp -all $wide [decode $hex]] != [regexp -all $wide $valid]}
}

proc encode {text} {
    if {$text eq ""} { return "-" }
    binary encode hex [encoding convertto {*}$::lenient utf-8 $text]
}

# Tcl's indices are those of the first and last characters; spans are half open.
proc spans {indices} {
    join [lmap pair $indices {
        lassign $pair first last
        expr {$first < 0 ? "-1 -1" : "$first [expr {$last + 1}]"}
    }]
}

# The indices of every match, each a list with one pair for each group.
proc all_matches {switches pattern text} {
    set flat [regexp -all -inline -indices {*}$switches -- $pattern $text]
    set width [llength [regexp -inline {*}$switches -- $pattern $text]]
    set matches {}
    for {set at 0} {$at < [llength $flat]} {incr at $width} {
        lappend matches [lrange $flat $at [expr {$at + $width - 1}]]
    }
    return $matches
}

proc gaps {matches text} {
    set from 0
    set parts {}
    foreach match $matches {
        lassign [lindex $match 0] first last
        lappend parts [encode [string range $text $from $first-1]]
        set from [expr {$last + 1}]
    }
    lappend parts [encode [string range $text $from end]]
}

proc answer {op dialect flags start pattern text with syntax} {
    set switches {}
    if {$flags ne "-"} {
        set known {
            icase -nocase newline -line linestop -linestop lineanchor -lineanchor expanded -expanded
        }
        foreach flag [split $flags ,] {
            if {![dict exists $known $flag]} { return "skip Tcl has no flag $flag" }
            lappend switches [dict get $known $flag]
        }
    }
    if {$start ne "-"} { lappend switches -start $start }
    if {$op in {replace replace_all split}
        && ([encode [decode $text]] ne $text || [encode [decode $with]] ne $with)} {
        return "skip tclsh cannot give back invalid UTF-8 as it came"
    }
    if {[is_read_otherwise $pattern] || [is_read_otherwise $text]} {
        return "skip Tcl 9 reads this invalid UTF-8 as Windows-1252"
    }
    set pattern [decode $pattern]
    set text [decode $text]
    switch -- $op {
        find {
            set indices [regexp -inline -indices {*}$switches -- $pattern $text]
            if {[llength $indices] == 0} { return none }
            return "groups [spans $indices]"
        }
        find_all {
            set matches [all_matches $switches $pattern $text]
            return "matches [join [lmap match $matches { string cat [spans $match] " ;" }]]"
        }
        count { return "count [regexp -all {*}$switches -- $pattern $text]" }
        split { return "parts [join [gaps [all_matches $switches $pattern $text] $text]]" }
        replace - replace_all {
            if {$op eq "replace_all"} { lappend switches -all }
            return "text [encode [regsub {*}$switches -- $pattern $text [decode $with]]]"
        }
        default { return "skip Tcl has no operation $op" }
    }
}

proc words {command args} {
    if {$command ni {regexp regsub}} { return "skip only regexp and regsub take words" }
    # A safe interpreter keeps the variables that the words name apart from this script's.
    set before [caller eval info globals]
    if {[catch {caller eval [list $command {*}[lmap word $args { decode $word }]]} result details]} {
        return "error [encode $result] [encode [dict get $details -errorcode]]"
    }
    set reply [list ok [encode $result]]
    foreach name [lsort [caller eval info globals]] {
        if {$name in $before} continue
        lappend reply [encode $name] [encode [caller eval [list set $name]]]
        caller eval [list unset -- $name]
    }
    join $reply
}

interp create -safe caller
fconfigure stdout -buffering line
puts ready
while {[gets stdin line] >= 0} {
    set fields [split $line " "]
    if {[lindex $fields 0] eq "words"} {
        puts [words {*}[lrange $fields 1 end]]
        continue
    }
    try {
        puts [answer {*}$fields]
    } trap {REGEXP REG_ETOOBIG} {} - trap {REGEXP REG_ESPACE} {} - trap {REGEXP REG_ECOLORS} {} {
        puts "skip the pattern is too complex for tclsh"
    } trap REGEXP {message} {
        puts "error syntax [encode $message]"
    } on error {message} {
        puts "failed [encode $message]"
    }
}
