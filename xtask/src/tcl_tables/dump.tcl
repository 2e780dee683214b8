# Prints what regexp makes of each character up to U+FFFF. A line is a name and decimal pairs.

proc codes {text} { lmap character [split $text ""] { scan $character %c } }

set all ""
for {set code 0} {$code <= 0xFFFF} {incr code} {
    if {$code < 0xD800 || $code > 0xDFFF} { append all [format %c $code] }
}

puts "version [info patchlevel]"
foreach name {alnum alpha ascii blank cntrl digit graph lower print punct space upper word xdigit} {
    set pattern [expr {$name eq "word" ? {\w} : "\[\[:$name:\]\]"}]
    set members [codes [join [regexp -all -inline $pattern $all] ""]]
    puts "$name [join [lmap code $members { list $code $code }]]"
}

# `string tolower` skips a character whose other case is longer in UTF-8, so it only nominates.
set cased [join [lmap character [split $all ""] {
    if {![regexp {[[:upper:][:lower:]]} $character]
        && [string tolower $character] eq $character
        && [string toupper $character] eq $character} continue
    set character
}] ""]

set matches {}
set lowered {}
foreach character [split $cased ""] {
    foreach other [regexp -all -inline -nocase $character $cased] {
        if {$other eq $character} continue
        lappend matches {*}[codes $character$other]
        if {[regexp -nocase {^(.)\1$} $character$other]
            && [string tolower $other] eq $other && ![string is upper $other]} {
            lappend lowered {*}[codes $character$other]
        }
    }
}
puts "matches $matches"
puts "lowered $lowered"
