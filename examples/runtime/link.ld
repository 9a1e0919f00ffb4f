/* The image of an NRO: text, read-only data and data, each from a page boundary, and then the bss. */
ENTRY(_start)

PHDRS {
  text PT_LOAD FLAGS(5);
  rodata PT_LOAD FLAGS(4);
  data PT_LOAD FLAGS(6);
  dynamic PT_DYNAMIC;
}

SECTIONS {
  . = 0;
  .text : { KEEP(*(.start)) *(.text .text.*) . = ALIGN(0x1000); } :text

  __rodata_start = .;
  .rodata : { *(.rodata .rodata.*) } :rodata
  .rela.dyn : ALIGN(8) { __relocations_start = .; *(.rela.*) __relocations_end = .; }
  .dynsym : { *(.dynsym) }
  .dynstr : { *(.dynstr) }
  .gnu.hash : { *(.gnu.hash) }
  .note.gnu.build-id : { *(.note.gnu.build-id) }

  . = ALIGN(0x1000);
  __data_start = .;
  .dynamic : { *(.dynamic) } :data :dynamic
  .data : { *(.got .got.plt .data .data.*) QUAD(0) . = ALIGN(0x1000); } :data

  __bss_start = .;
  .bss : { *(.bss .bss.* COMMON) . = ALIGN(0x1000); }
  __bss_end = .;

  /* For the header. */
  HIDDEN(__text_size = ABSOLUTE(__rodata_start));
  HIDDEN(__rodata_size = ABSOLUTE(__data_start - __rodata_start));
  HIDDEN(__data_offset = ABSOLUTE(__data_start));
  HIDDEN(__data_size = ABSOLUTE(__bss_start - __data_start));
  HIDDEN(__image_size = ABSOLUTE(__bss_start));
  HIDDEN(__bss_size = ABSOLUTE(__bss_end - __bss_start));

  /DISCARD/ : { *(.comment .interp .eh_frame .note.GNU-stack) }
}
