ENTRY(_start)
PHDRS { code PT_LOAD FILEHDR PHDRS; data PT_LOAD; stack PT_GNU_STACK FLAGS(6); }
SECTIONS {
    . = 0x400000 + SIZEOF_HEADERS;
    .text : { *(.text .text.*) } :code
    .rodata : { *(.rodata .rodata.*) }
    .eh_frame : { *(.eh_frame) }
    . += 0x1000;
    .data : { *(.data .data.* .got .got.plt) } :data
    .bss : { *(.bss .bss.*) }
}
