// Dear ImGui's controls, in the sandbox's style. Each notes where it is, for the report.
#pragma once

#include "app.hpp"

void apply_style();

// Begins a window that cannot be moved.
void begin_fixed(const char *name, ImVec2 corner, ImVec2 size);
void heading(const char *text);

// Notes the place of the last control, and passes `changed` on.
bool noted(App &app, const std::string &label, bool changed);
bool button(App &app, const char *label, float width = 0, bool lit = false);
// A logarithmic slider.
bool slider(App &app, const char *label, double &value, double low, double high, const char *format);
bool slider(App &app, const char *label, float &value, double low, double high, const char *format);
// A list to pick from; returns the index that was picked.
std::optional<size_t> choice(App &app, const char *label, const std::string &shown,
                             const std::vector<std::string> &items);

ImU32 packed(Colour colour);
// Such as "12.3 kN".
std::string newtons(double force);
