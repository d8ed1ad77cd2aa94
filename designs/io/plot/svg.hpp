// Pieces of SVG.
#pragma once

#include <string>
#include <string_view>

namespace tdesign {

struct Box {
  double x = 0, y = 0, width = 0, height = 0;
};

/// Makes any bytes safe as text or an attribute value in XML and HTML.
std::string escape_markup(std::string_view text);

/// `attributes` are further ones, such as text-anchor.
std::string svg_text(double x, double y, std::string_view text, std::string_view attributes = "");

/// A whole document on a white ground.
std::string svg_document(double width, double height, std::string_view title,
                         std::string_view body);

}  // namespace tdesign
