cmake_minimum_required(VERSION 3.20)
project(answer NONE)

find_package(trias 1.0 REQUIRED)
trias_add_image(main OUTPUT main.com MAP main.map CPU z80
  LINK SOURCES main.asm multiply.asm print.asm
  SECTIONS code=100h)
