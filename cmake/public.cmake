# What other projects see of the two libraries, whether they fetch or install them.
foreach(library transform codec)
  add_library(Cosette::${library} ALIAS cosette_${library})
  set_target_properties(cosette_${library} PROPERTIES EXPORT_NAME ${library})
endforeach()
target_compile_features(cosette_transform PUBLIC cxx_std_20)
target_include_directories(cosette_transform PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
