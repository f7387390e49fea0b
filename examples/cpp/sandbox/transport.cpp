// The bar under the view: play, step and scrub, and a plot of the seconds round the present.

#include <cstdio>

#include "widgets.hpp"

namespace {

constexpr double WINDOW = 10;  // s
constexpr size_t MOST_CURVES = 12;

// The least of 1, 2 or 5 times a power of ten that is no less than `value`.
double round_up(double value) {
  const double power = std::pow(10, std::floor(std::log10(value)));
  return power * (value <= power ? 1 : value <= 2 * power ? 2 : value <= 5 * power ? 5 : 10);
}

void show_buttons(App &app) {
  Session &session = app.session;
  const Timeline &timeline = session.timeline();
  if (button(app, "|<", 30)) app.scrub(timeline.first());
  ImGui::SameLine();
  if (button(app, "<", 30)) app.scrub(timeline.frame() - 1);
  ImGui::SameLine();
  if (button(app, session.playing ? "Pause" : "Play", 58, !session.playing)) session.playing = !session.playing;
  ImGui::SameLine();
  if (button(app, ">", 30)) app.step();
  ImGui::SameLine();
  if (button(app, "Reverse", 0, session.backwards)) session.backwards = !session.backwards;
  ImGui::SameLine();
  ImGui::SetNextItemWidth(std::min(120.f, ImGui::GetContentRegionAvail().x / 3));
  slider(app, "##Speed", session.speed, 0.02, 50, "%.2f\u00d7");
  ImGui::SameLine();
  ImGui::SetNextItemWidth(-1);
  int64_t frame = timeline.frame();
  const int64_t first = timeline.first(), last = timeline.last();
  char text[64];
  std::snprintf(text, sizeof text, "%.2f s of %.2f s", double(frame) * timeline.dt(), double(last) * timeline.dt());
  const ImGuiSliderFlags flags = ImGuiSliderFlags_NoInput | ImGuiSliderFlags_NoRoundToFormat;
  const bool moved = ImGui::SliderScalar("##Time", ImGuiDataType_S64, &frame, &first, &last, text, flags);
  if (noted(app, "##Time", moved)) app.scrub(long(frame));
}

// Each rope's peak tension, or the number of walkers if there is no rope.
struct Plot {
  long from, span;                           // frames
  std::map<Id, std::vector<ImVec2>> curves;  // x is the share of the span
  float now = 0, top = 0;                    // the selected curve's present value, and the highest of any
};

Plot gather_plot(const Session &session) {
  const Timeline &timeline = session.timeline();
  const long span = std::max(std::lround(WINDOW / timeline.dt()), 2L);
  const long from = std::max(timeline.first(), std::min(timeline.frame() + span / 2, timeline.last()) - span);
  Plot plot = {from, span, {{session.rope, {}}}};
  for (long frame = from; frame <= std::min(from + span, timeline.last()); frame++) {
    for (const auto [id, value] : timeline.readings(frame)) {
      if ((id == 0) != (session.rope == 0)) continue;
      plot.top = std::max(plot.top, value);
      if (id == session.rope && frame == timeline.frame()) plot.now = value;
      if (plot.curves.size() < MOST_CURVES || plot.curves.count(id)) {
        plot.curves[id].push_back({float(frame - from) / float(span), value});
      }
    }
  }
  if (plot.top < 1e-6f) plot.top = 1;
  return plot;
}

void show_plot(App &app) {
  const Session &session = app.session;
  const Timeline &timeline = session.timeline();
  auto [from, span, curves, now, top] = gather_plot(session);
  const double full = round_up(session.rope ? top : std::max(top, 2.f));
  if (session.rope) app.full_tension = top;

  const ImVec2 corner = ImGui::GetCursorScreenPos(), room = ImGui::GetContentRegionAvail();
  const float line = ImGui::GetTextLineHeight(), left = corner.x + 58, right = corner.x + room.x;
  const float high = corner.y + 1.5f * line, low = corner.y + room.y - line;
  const auto place = [&](double share, double value) {
    return ImVec2(left + float(share) * (right - left), low - float(std::clamp(value / full, 0., 1.)) * (low - high));
  };
  const auto amount = [&](double value) { return session.rope ? newtons(value) : std::to_string(std::lround(value)); };
  ImDrawList &draw = *ImGui::GetWindowDrawList();
  const ImU32 faint = ImGui::GetColorU32(ImGuiCol_FrameBg), dim = ImGui::GetColorU32(ImGuiCol_TextDisabled);
  for (const double value : {0., full / 2, full}) {
    draw.AddLine(place(0, value), place(1, value), faint);
    if (session.rope || value == std::floor(value))
      draw.AddText({corner.x, place(0, value).y - line / 2}, dim, amount(value).c_str());
  }
  const double start = double(from) * timeline.dt(), seconds = double(span) * timeline.dt();
  for (double second = 2 * std::ceil(start / 2); second < start + seconds - 0.4;
       second += 2 * std::ceil(seconds / 12)) {
    const double share = (second - start) / seconds;
    draw.AddLine(place(share, 0), place(share, full), faint);
    draw.AddText({place(share, 0).x, low + 2}, dim, (std::to_string(std::lround(second)) + " s").c_str());
  }
  for (auto &[id, points] : curves) {
    for (ImVec2 &point : points) point = place(point.x, point.y);
    if (id != session.rope) draw.AddPolyline(points.data(), int(points.size()), dim, 0, 1);
  }
  draw.AddPolyline(curves[session.rope].data(), int(curves[session.rope].size()), packed(ACCENT), 0, 2);
  const double present = double(timeline.frame() - from) / double(span);
  draw.AddLine(place(present, 0), place(present, full), ImGui::GetColorU32(ImGuiCol_Text));
  const std::string what = session.rope ? "Peak tension in " + session.world().name(session.rope) : "Walkers";
  draw.AddText({left, corner.y + 2}, packed(ACCENT), (what + ": " + amount(now)).c_str());
  app.controls["plot"] = {place(0, full), place(1, 0)};
}

}  // namespace

void show_transport(App &app, ImVec2 corner, ImVec2 size) {
  begin_fixed("transport", corner, size);
  show_buttons(app);
  app.session.attempt([&] { show_plot(app); });
  ImGui::End();
}
