/* What board.c gives a program on an emulated Cortex-M4 with no C library. */
#include <stddef.h>

void print(const char *text);
void print_number(size_t number);

/* Marks the free stack, and then tells how far below the marking function's caller it was used. */
void stack_mark(void);
size_t stack_used(void);
