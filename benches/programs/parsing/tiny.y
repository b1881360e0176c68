/* The second part of the built-in grammar `tiny`, for bison. It writes the same tree. */
%code requires {
struct node {
    const char *name;
    struct node *first, *last, *next;
    int count;
};
struct node *node(const char *name);
struct node *add(struct node *parent, struct node *kid);
}
%code {
#include <stdio.h>
#include <stdlib.h>
int yylex(void);
static void yyerror(const char *message);
static void print(const struct node *tree, int depth);
}
%define api.value.type {struct node *}
%token PROGRAM END ASSIGN OUTPUT IF THEN ELSE FI WHILE DO OD NOT READ BECOMES IDENTIFIER INTEGER
%%
tiny: PROGRAM IDENTIFIER ':' statements END IDENTIFIER '.'
      { (void)yynerrs; print(add(add(add(node("program"), $2), $4), $6), 0); } ;

statements: list | statement ;

list: statement ';' statement  { $$ = add(add(node(";"), $1), $3); }
    | list ';' statement       { $$ = add($1, $3); } ;

statement: ASSIGN IDENTIFIER BECOMES expression  { $$ = add(add(node("assign"), $2), $4); }
    | OUTPUT expression                          { $$ = add(node("output"), $2); }
    | IF expression THEN statements ELSE statements FI
                                                 { $$ = add(add(add(node("if"), $2), $4), $6); }
    | WHILE expression DO statements OD          { $$ = add(add(node("while"), $2), $4); } ;

expression: term '=' term  { $$ = add(add(node("="), $1), $3); }
    | term ;

term: term '+' factor  { $$ = add(add(node("+"), $1), $3); }
    | term '-' factor  { $$ = add(add(node("-"), $1), $3); }
    | factor ;

factor: '-' factor        { $$ = add(node("-"), $2); }
    | NOT factor          { $$ = add(node("not"), $2); }
    | READ                { $$ = node("read"); }
    | '(' expression ')'  { $$ = $2; }
    | IDENTIFIER
    | INTEGER ;
%%
struct node *node(const char *name) {
    struct node *made = calloc(1, sizeof *made);
    if (!made || !name) abort();
    made->name = name;
    return made;
}

struct node *add(struct node *parent, struct node *kid) {
    *(parent->last ? &parent->last->next : &parent->first) = kid;
    parent->last = kid;
    parent->count++;
    return parent;
}

static void print(const struct node *tree, int depth) {
    for (int level = 0; level < depth; level++) fputs(". ", stdout);
    printf("%s(%d)\n", tree->name, tree->count);
    for (const struct node *kid = tree->first; kid; kid = kid->next) print(kid, depth + 1);
}

static void yyerror(const char *message) {
    fprintf(stderr, "%s\n", message);
}

int main(void) {
    return yyparse();
}
