; What profile.mk trains the interpreter on: a sieve, a checksum, a sort and some arithmetic.

COUNT	equ 2000
flags	equ 0A000h
copy	equ 0B000h

	org 8000h
start:	ld b,2
.round:	push bc
	call sieve
	call checksum
	call sort
	call products
	pop bc
	djnz .round
	ret

sieve:	ld hl,flags
	ld de,flags+1
	ld bc,COUNT-1
	ld (hl),1
	ldir
	ld de,2
.prime:	ld hl,flags
	add hl,de
	bit 0,(hl)
	jr z,.next
.strike:
	add hl,de
	ld a,h
	cp high(flags+COUNT)+1
	jr nc,.next
	res 0,(hl)
	jp .strike
.next:	inc e
	jr nz,.prime
	ret

checksum:
	ld ix,flags
	ld iy,copy
	ld hl,-1
	ld c,0
.byte:	ld a,(ix+0)
	xor h
	ld h,a
	ld b,8
.bit:	add hl,hl
	jr nc,.same
	ld a,h
	xor 10h
	ld h,a
	ld a,l
	xor 21h
	ld l,a
.same:	djnz .bit
	ld (iy+0),l
	inc ix
	inc iy
	dec c
	jr nz,.byte
	ret

sort:	ld hl,copy
	ld bc,4000h
.pair:	ld a,(hl)
	inc hl
	cp (hl)
	jr c,.kept
	jr z,.kept
	ld d,(hl)
	ld (hl),a
	dec hl
	ld (hl),d
	inc hl
	inc c
.kept:	djnz .pair
	ld a,c
	or a
	ret z
	jp sort

products:
	ld bc,200
.one:	ld a,c
	ld de,(copy)
	ld hl,0
.bit:	srl a
	jr nc,.zero
	add hl,de
.zero:	sla e
	rl d
	and a
	jp nz,.bit
	ex de,hl
	sbc hl,de
	ld (copy+2),hl
	dec bc
	ld a,b
	or c
	jr nz,.one
	ret
