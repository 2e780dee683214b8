# Prints the number of matches and the seconds taken. The arguments follow `-P SCRIPT`.
file(READ "${CMAKE_ARGV3}" pattern)
file(READ "${CMAKE_ARGV4}" text)
string(TIMESTAMP began "%s%f")
string(REGEX MATCHALL "${pattern}" matches "${text}")
string(TIMESTAMP ended "%s%f")
# A bracket would hide the separators of the list.
string(REPLACE "[" "" matches "${matches}")
list(LENGTH matches count)
math(EXPR microseconds "${ended} - ${began}")
execute_process(COMMAND "${CMAKE_COMMAND}" -E echo "${count} ${microseconds}e-6")
