# regexp {in a comment} $x \
regexp {in its continuation} $x
set help {regexp {in data} $x}
puts "regexp {in a string} x; [regsub -all {\s+} $text { }]"

namespace eval sample {
    proc parse {line prefix} {
        if {[regexp -nocase -line -- {-(\w+)$} $line -> word]} then {
            return [regsub -start 3 "^\[a-z]+\\.\t\u00e9$" $line {}]
        } elseif {![::regexp ^#\\d+ $line]} {
            regexp "^$prefix\\s" $line ;# regexp {after a command} $x
        }
        while {[regexp -expanded -inline {a \
                b} $line] ne "" && $line ne {[regexp {in braces} x]}} {}
        switch -nocase -regexp -matchvar found -- $line {
            {^\d+$} -
            "^a\\b" { lsearch -all -regexp $line {x[yz]} }
            ^b$ { lsearch -glob $line {x*} }
            default { regexp {*}$options $line }
        }
        switch -regexp $line ^c {} $prefix {}
        switch -- $line {
            regexp { set found($line,[regexp {in an index} $line]) 1 }
        }
    }
}

custom-loop item $items { regexp {in a guessed script} $item }
describe { regexp is only mentioned here }
