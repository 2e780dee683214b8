# Prints the number of matches and the seconds taken.
proc contents {path} {
    set channel [open $path]
    fconfigure $channel -encoding utf-8 -translation lf
    return [read $channel]
}

proc count {pattern text options} {
    if {"icase" in $options} {set pattern (?i)$pattern}
    if {"newline" in $options} {set pattern (?n)$pattern}
    if {"Lines" in $options} {
        set count 0
        foreach line [split $text \n] {incr count [regexp -- $pattern $line]}
        return $count
    }
    if {"Groups" in $options} {
        set width [expr {[lindex [regexp -about -- $pattern] 0] + 1}]
        return [expr {[llength [regexp -all -inline -indices -- $pattern $text]] / $width}]
    }
    return [regexp -all -- $pattern $text]
}

set options [lassign $argv patternPath textPath]
set pattern [contents $patternPath]
set text [contents $textPath]
set began [clock microseconds]
set found [count $pattern $text $options]
puts "$found [expr {([clock microseconds] - $began) / 1e6}]"
