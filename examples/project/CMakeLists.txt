cmake_minimum_required(VERSION 3.20)
project(greeting NONE)

find_package(trias 1.0 REQUIRED)
trias_add_image(main OUTPUT main.com SOURCES main.asm CPU z80)
