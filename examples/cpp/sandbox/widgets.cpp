#include "widgets.hpp"

#include <cstdio>

void apply_style() {
  ImGuiIO &io = ImGui::GetIO();
  io.IniFilename = nullptr;
  const char *const font = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf";
  if (std::FILE *const file = std::fopen(font, "rb")) {  // Otherwise Dear ImGui's own will do.
    std::fclose(file);
    io.Fonts->AddFontFromFileTTF(font, 14);
  }
  ImGuiStyle &style = ImGui::GetStyle();
  style.WindowPadding = {12, 10};
  style.FramePadding = {7, 3};
  style.ItemSpacing = {6, 4};
  style.WindowBorderSize = 0;
  style.FrameRounding = style.GrabRounding = style.PopupRounding = 4;
  style.ScrollbarSize = 10;
  const auto paint = [&](ImVec4 colour, std::initializer_list<ImGuiCol> parts) {
    for (const ImGuiCol part : parts) style.Colors[part] = colour;
  };
  paint({0.11f, 0.125f, 0.15f, 1}, {ImGuiCol_WindowBg, ImGuiCol_PopupBg});
  paint({0.19f, 0.215f, 0.26f, 1}, {ImGuiCol_FrameBg, ImGuiCol_Button, ImGuiCol_Header});
  paint({0.26f, 0.30f, 0.36f, 1},
        {ImGuiCol_FrameBgHovered, ImGuiCol_FrameBgActive, ImGuiCol_ButtonHovered, ImGuiCol_HeaderHovered});
  paint({0.72f, 0.42f, 0.10f, 1}, {ImGuiCol_ButtonActive, ImGuiCol_HeaderActive});
  paint({0.72f, 0.42f, 0.10f, 0.7f}, {ImGuiCol_SliderGrab});
  paint({ACCENT.r, ACCENT.g, ACCENT.b, 1}, {ImGuiCol_CheckMark, ImGuiCol_SliderGrabActive});
  paint({0.58f, 0.63f, 0.70f, 1}, {ImGuiCol_TextDisabled});
}

void begin_fixed(const char *name, ImVec2 corner, ImVec2 size) {
  ImGui::SetNextWindowPos(corner);
  ImGui::SetNextWindowSize(size);
  ImGui::Begin(name, nullptr, ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove);
}

void heading(const char *text) {
  ImGui::Dummy({0, 3});
  ImGui::TextDisabled("%s", text);
}

bool noted(App &app, const std::string &label, bool changed) {
  if (ImGui::IsItemVisible()) app.controls[label] = {ImGui::GetItemRectMin(), ImGui::GetItemRectMax()};
  return changed;
}

bool button(App &app, const char *label, float width, bool lit) {
  if (lit) {
    const ImVec4 colour = ImGui::GetStyleColorVec4(ImGuiCol_ButtonActive);
    for (const ImGuiCol part : {ImGuiCol_Button, ImGuiCol_ButtonHovered}) ImGui::PushStyleColor(part, colour);
  }
  const bool clicked = ImGui::Button(label, {width, 0});
  ImGui::PopStyleColor(lit ? 2 : 0);
  return noted(app, label, clicked);
}

bool slider(App &app, const char *label, double &value, double low, double high, const char *format) {
  const ImGuiSliderFlags flags = ImGuiSliderFlags_Logarithmic | ImGuiSliderFlags_NoRoundToFormat;
  return noted(app, label, ImGui::SliderScalar(label, ImGuiDataType_Double, &value, &low, &high, format, flags));
}

bool slider(App &app, const char *label, float &value, double low, double high, const char *format) {
  double wide = value;
  const bool changed = slider(app, label, wide, low, high, format);
  value = float(std::clamp(wide, low, high));
  return changed;
}

std::optional<size_t> choice(App &app, const char *label, const std::string &shown,
                             const std::vector<std::string> &items) {
  std::optional<size_t> picked;
  if (!ImGui::BeginCombo(label, shown.c_str(), ImGuiComboFlags_HeightLargest)) {
    noted(app, label, false);
    return picked;
  }
  for (size_t i = 0; i < items.size(); i++) {
    ImGui::PushID(int(i));
    if (noted(app, label + ("/" + items[i]), ImGui::Selectable(items[i].c_str(), items[i] == shown))) picked = i;
    ImGui::PopID();
  }
  ImGui::EndCombo();
  return picked;
}

ImU32 packed(Colour colour) { return ImGui::ColorConvertFloat4ToU32({colour.r, colour.g, colour.b, colour.a}); }

std::string newtons(double force) {
  const int thousands = (std::abs(force) >= 999.5) + (std::abs(force) >= 999.5e3);
  const char *const units[] = {"N", "kN", "MN"};
  char text[32];
  std::snprintf(text, sizeof text, "%.3g %s", force / std::pow(1e3, thousands), units[thousands]);
  return text;
}
