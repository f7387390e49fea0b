// What is written over the view: the tool's hint, notices, the scale of tension and the list of keys.

#include "widgets.hpp"

namespace {

constexpr float MARGIN = 12;
constexpr ImU32 INK = IM_COL32(40, 46, 56, 255);

void show_scale(const App &app, ImVec2 far_corner) {
  ImDrawList &draw = *ImGui::GetBackgroundDrawList();
  const float step = 40, steps = std::size(RAMP) - 1, right = far_corner.x - 2 * MARGIN, left = right - steps * step;
  const float bottom = far_corner.y - 2 * MARGIN, text = bottom - 12 - ImGui::GetTextLineHeight();
  draw.AddRectFilled({left - 8, text - 5}, {right + 8, bottom + 8}, IM_COL32(255, 255, 255, 200), 4);
  for (size_t i = 0; i + 1 < std::size(RAMP); i++) {
    const ImU32 from = packed(RAMP[i]), to = packed(RAMP[i + 1]);
    draw.AddRectFilledMultiColor({left + float(i) * step, bottom - 8}, {left + float(i + 1) * step, bottom}, from, to,
                                 to, from);
  }
  const std::string full = newtons(app.full_tension);
  draw.AddText({left, text}, INK, "0");
  draw.AddText({right - ImGui::CalcTextSize(full.c_str()).x, text}, INK, full.c_str());
}

void begin_floating(const char *name, ImVec2 point, ImVec2 pivot) {
  ImGui::SetNextWindowPos(point, ImGuiCond_Always, pivot);
  ImGui::Begin(name, nullptr,
               ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_AlwaysAutoResize | ImGuiWindowFlags_NoFocusOnAppearing);
}

void show_notice(App &app, ImVec2 point) {
  const Session::Notice &notice = app.session.notice();
  ImGui::PushStyleColor(ImGuiCol_WindowBg, notice.error ? IM_COL32(150, 36, 32, 255) : IM_COL32(36, 84, 120, 255));
  begin_floating("notice", point, {0, 0});
  ImGui::PushTextWrapPos(app.camera.size.x - 100);
  ImGui::AlignTextToFramePadding();
  ImGui::TextUnformatted(notice.text.c_str());
  ImGui::PopTextWrapPos();
  ImGui::SameLine();
  if (button(app, "OK")) app.session.tell("");
  ImGui::End();
  ImGui::PopStyleColor();
}

void show_keys(ImVec2 middle) {
  begin_floating("keys", middle, {0.5f, 0.5f});
  for (const KeyInfo &key : KEY_HELP) {
    ImGui::TextDisabled("%s", key.keys);
    ImGui::SameLine(250);
    ImGui::TextUnformatted(key.does);
  }
  ImGui::End();
}

}  // namespace

void show_overlay(App &app) {
  const ImVec2 corner = app.camera.corner, size = app.camera.size;
  ImGui::GetBackgroundDrawList()->AddText({corner.x + MARGIN, corner.y + MARGIN}, INK, app.mouse.hint());
  if (app.by_tension && app.session.rope) show_scale(app, {corner.x + size.x, corner.y + size.y});
  if (!app.session.notice().text.empty()) show_notice(app, {corner.x + MARGIN, corner.y + 3 * MARGIN});
  if (app.help) show_keys({corner.x + size.x / 2, corner.y + size.y / 2});
}
