// GLFW, with the prototypes of core OpenGL. Linux's libGL exports them all, so no loader is needed.
#pragma once

#define GL_GLEXT_PROTOTYPES
#define GLFW_INCLUDE_GLCOREARB
#include <GLFW/glfw3.h>
