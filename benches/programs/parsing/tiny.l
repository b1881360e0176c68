/* The first part of the built-in grammar `tiny`, for flex. */
%option noyywrap nounput noinput never-interactive
%{
#include "tiny.tab.h"
static struct node *class_node(const char *name);
%}
%%
[ \t\r\n]+             ;
#.*                    ;
program                return PROGRAM;
end                    return END;
assign                 return ASSIGN;
output                 return OUTPUT;
if                     return IF;
then                   return THEN;
else                   return ELSE;
fi                     return FI;
while                  return WHILE;
do                     return DO;
od                     return OD;
not                    return NOT;
read                   return READ;
":="                   return BECOMES;
[A-Za-z][A-Za-z0-9_]*  { yylval = class_node("<identifier>"); return IDENTIFIER; }
[0-9]+                 { yylval = class_node("<integer>"); return INTEGER; }
.                      return yytext[0];
%%
static struct node *class_node(const char *name) {
    return add(node(name), node(strdup(yytext)));
}
