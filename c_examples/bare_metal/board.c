/* Start-up, output and exit through Arm semihosting, and a gauge for the stack. */
#include "board.h"

#include <stdint.h>

enum { SYS_WRITE0 = 0x04, SYS_EXIT = 0x18, EXIT_CLEAN = 0x20026, EXIT_FAULTY = 0x20023 };
enum { MARKED_WORDS = 1 << 18, MARK = 0x5ca1ab1e };

extern uint32_t stack_top[];
int main(void);

static void semihost(uintptr_t call, uintptr_t argument) {
    register uintptr_t r0 __asm__("r0") = call, r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
}

void print(const char *text) { semihost(SYS_WRITE0, (uintptr_t)text); }

void print_number(size_t number) {
    char digit[] = {(char)('0' + number % 10), 0};
    if (number > 9) print_number(number / 10);
    print(digit);
}

/* The C compiler calls this to clear structs. */
void *memset(void *memory, int byte, size_t count) {
    for (volatile char *at = memory; count--; at++) *at = (char)byte;
    return memory;
}

/* The one function that the library asks of the firmware. */
void abort(void) {
    for (;;) semihost(SYS_EXIT, EXIT_FAULTY);
}

void reset(void) {
    /* Doubles are passed in the FPU's registers, so it must be on. */
    *(volatile uint32_t *)0xe000ed88 |= 0xfu << 20;
    __asm__ volatile("dsb; isb" ::: "memory");
    if (main() == 0) semihost(SYS_EXIT, EXIT_CLEAN);
    abort();
}

__attribute__((section(".vectors"), used)) static const struct {
    uint32_t *stack;
    void (*reset)(void), (*nmi)(void), (*hard_fault)(void);
} vectors = {stack_top, reset, abort, abort};

static volatile uint32_t *marked_from;

void stack_mark(void) {
    __asm__ volatile("mov %0, sp" : "=r"(marked_from));
    for (int depth = 1; depth <= MARKED_WORDS; depth++) marked_from[-depth] = MARK;
}

size_t stack_used(void) {
    int depth = MARKED_WORDS;
    while (depth > 0 && marked_from[-depth] == MARK) depth--;
    return (size_t)depth * sizeof *marked_from;
}
