/* The memory of Arm's MPS2 board with a Cortex-M4. The emulator loads .data and clears .bss. */
MEMORY {
    FLASH (rx) : ORIGIN = 0x00000000, LENGTH = 4M
    RAM (rw)   : ORIGIN = 0x20000000, LENGTH = 4M
}
ENTRY(reset)

SECTIONS {
    .text : {
        KEEP(*(.vectors))
        *(EXCLUDE_FILE(*libquadrel.a:*) .text* EXCLUDE_FILE(*libquadrel.a:*) .rodata*)
    } >FLASH
    /* Apart, so that `size -A` shows what the library costs. */
    .quadrel_code : { *libquadrel.a:*(.text*) } >FLASH
    .quadrel_tables : { *libquadrel.a:*(.rodata*) } >FLASH
    .ARM.exidx : { *(.ARM.exidx*) } >FLASH
    .data : { *(.data*) } >RAM
    .bss : { *(.bss* COMMON) } >RAM
    stack_top = ORIGIN(RAM) + LENGTH(RAM);
}
