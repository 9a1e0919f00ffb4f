// The entry point, with the NRO header that follows it.
.section .start, "ax"
.global _start
.hidden _start
_start:
    b entry
    .word 0
    .ascii "HOMEBREW"

    .ascii "NRO0"
    .word 0, __image_size, 0
    .word 0, __text_size
    .word __text_size, __rodata_size
    .word __data_offset, __data_size
    .word __bss_size, 0
    .org 0x80

// The kernel starts a process with x0 = 0, and the homebrew loader starts an NRO with x1 = -1. All else is an exception.
entry:
    cbz x0, 1f
    cmn x1, #1
    b.ne exception
1:  mov x29, #0
    b runtime_start

// The kernel has saved x0 to x8, lr and sp. This saves the other registers that C may change, but for the vectors.
exception:
    adrp x2, exception_stack_top
    add sp, x2, :lo12:exception_stack_top
    stp x9, x10, [sp, #-80]!
    stp x11, x12, [sp, #16]
    stp x13, x14, [sp, #32]
    stp x15, x16, [sp, #48]
    stp x17, x18, [sp, #64]
    bl runtime_exception
    ldp x11, x12, [sp, #16]
    ldp x13, x14, [sp, #32]
    ldp x15, x16, [sp, #48]
    ldp x17, x18, [sp, #64]
    ldp x9, x10, [sp], #80
    svc #0x28

.bss
.balign 16
    .space 0x4000
exception_stack_top:
