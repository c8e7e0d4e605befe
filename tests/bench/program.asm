; The program that `make bench` runs: it sorts random bytes, copies them, and divides by each.

table	equ 0C000h

	org 8000h
	ld b,60
	ld de,1
round:	push bc
	call fill
	push de
	call sort
	ld hl,table
	ld de,table+256
	ld bc,256
	ldir
	call divide_all
	pop de
	pop bc
	djnz round
	halt

fill:	ld hl,table
.byte:	srl d
	rr e
	jr nc,.store
	ld a,d
	xor 0B4h
	ld d,a
.store:	ld (hl),e
	inc l
	jr nz,.byte
	ret

sort:	ld hl,table
.least:	ld d,h
	ld e,l
.other:	ld a,(de)
	cp (hl)
	call c,swap
	inc e
	jr nz,.other
	inc l
	jr nz,.least
	ret

swap:	ld c,(hl)
	ld (hl),a
	ld a,c
	ld (de),a
	ret

divide_all:
	ld ix,table+256
	ld e,0
.next:	ld c,(ix+0)
	ld hl,54321
	xor a
	ld b,16
.bit:	add hl,hl
	rla
	cp c
	jr c,.less
	sub c
	inc l
.less:	djnz .bit
	ld (ix+0),a
	inc ix
	dec e
	jp nz,.next
	ret
