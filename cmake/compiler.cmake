# Decoders compute in IEEE floats and must give the same bits everywhere, so the compiler may not
# fuse a multiply with an add. No -march: libtransform/dispatch.h picks kernels at run time.
add_compile_options(-Wall -Wextra -ffp-contract=off -fno-math-errno)
add_compile_definitions(HWY_DISABLED_TARGETS=HWY_SSSE3)
add_link_options(LINKER:--as-needed)

if(COSETTE_WERROR)
  add_compile_options(-Werror)
endif()
if(COSETTE_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()
if(COSETTE_SANITIZE)
  add_compile_options(-fsanitize=${COSETTE_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${COSETTE_SANITIZE})
endif()
