/* Include this in place of <regex.h>, and link with -ldialex_c. */

#ifndef DIALEX_REGEX_H
#define DIALEX_REGEX_H

#include <dialex.h>

typedef dialex_regex_t regex_t;
typedef dialex_regmatch_t regmatch_t;
typedef dialex_regoff_t regoff_t;

#define regcomp dialex_regcomp
#define regexec dialex_regexec
#define regerror dialex_regerror
#define regfree dialex_regfree

#define REG_EXTENDED DIALEX_REG_EXTENDED
#define REG_ICASE DIALEX_REG_ICASE
#define REG_NEWLINE DIALEX_REG_NEWLINE
#define REG_NOSUB DIALEX_REG_NOSUB
#define REG_MINIMAL DIALEX_REG_MINIMAL
#define REG_NOTBOL DIALEX_REG_NOTBOL
#define REG_NOTEOL DIALEX_REG_NOTEOL
#define REG_STARTEND DIALEX_REG_STARTEND

#define REG_NOERROR 0
#define REG_NOMATCH DIALEX_REG_NOMATCH
#define REG_BADPAT DIALEX_REG_BADPAT
#define REG_ECOLLATE DIALEX_REG_ECOLLATE
#define REG_ECTYPE DIALEX_REG_ECTYPE
#define REG_EESCAPE DIALEX_REG_EESCAPE
#define REG_ESUBREG DIALEX_REG_ESUBREG
#define REG_EBRACK DIALEX_REG_EBRACK
#define REG_EPAREN DIALEX_REG_EPAREN
#define REG_EBRACE DIALEX_REG_EBRACE
#define REG_BADBR DIALEX_REG_BADBR
#define REG_ERANGE DIALEX_REG_ERANGE
#define REG_ESPACE DIALEX_REG_ESPACE
#define REG_BADRPT DIALEX_REG_BADRPT
#define REG_ESIZE DIALEX_REG_ESIZE

#endif
