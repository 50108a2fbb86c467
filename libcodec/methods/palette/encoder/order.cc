#include "libcodec/methods/palette/encoder/order.h"

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <numeric>

namespace cosette::image::palette {
namespace {

// How often two colours touch.
struct Contact {
  uint16_t first;
  uint16_t second;
  uint32_t count;
};

std::vector<Contact> CountContacts(std::span<const uint16_t> labels, size_t width, size_t colours) {
  // A triangle, by the larger label and then the smaller.
  std::vector<uint32_t> counts(colours * (colours + 1) / 2);
  const auto count = [&](size_t a, size_t b) {
    if (a != b) ++counts[std::max(a, b) * (std::max(a, b) + 1) / 2 + std::min(a, b)];
  };
  for (size_t i = 1; i < labels.size(); ++i) {
    count(labels[i], labels[i - 1]);
    if (i >= width) count(labels[i], labels[i - width]);
  }
  std::vector<Contact> contacts;
  const uint32_t* next = counts.data();
  for (uint16_t a = 0; a < static_cast<uint16_t>(colours); ++a) {
    for (uint16_t b = 0; b <= a; ++b, ++next) {
      if (*next > 0) contacts.push_back({a, b, *next});
    }
  }
  return contacts;
}

// About log2 of the distance, in 256ths, as that is what a step between indices costs.
int64_t StepCost(int distance) {
  return (std::bit_cast<int32_t>(static_cast<float>(std::abs(distance) + 1)) - 0x3F800000) >> 15;
}

int64_t CostOf(const Order& order, std::span<const Contact> contacts) {
  const Order ranks = Inverse(order);
  int64_t cost = 0;
  for (const Contact& contact : contacts) {
    cost += contact.count * StepCost(ranks[contact.first] - ranks[contact.second]);
  }
  return cost;
}

template <typename Key>
Order SortedBy(size_t colours, Key key) {
  Order order(colours);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, key);
  return order;
}

// Joins the colours into one path, the pairs that touch most and look most alike first. This finds
// the order of a colour map, however its brightness rises and falls.
Order ChainByLikeness(std::span<const Contact> contacts, std::span<const Shade> shades,
                      bool use_shades) {
  const size_t colours = shades.size();
  std::vector<double> totals(colours);
  for (const Contact& contact : contacts) {
    totals[contact.first] += contact.count;
    totals[contact.second] += contact.count;
  }
  std::vector<std::pair<float, uint32_t>> links;
  links.reserve(contacts.size());
  for (const auto& [a, b, count] : contacts) {
    double distance = 1;
    for (size_t c = 0; use_shades && c < Shade().size(); ++c) {
      const double step = shades[a][c] - shades[b][c];
      distance += step * step;
    }
    const double likeness = 1.0 * count * count / (totals[a] * totals[b] * distance * distance);
    links.emplace_back(static_cast<float>(-likeness), a << 16 | b);
  }
  std::ranges::sort(links);

  std::vector<Order> paths(colours);
  Order path_of(colours);
  for (uint16_t i = 0; i < static_cast<uint16_t>(colours); ++i) paths[i] = {path_of[i] = i};
  for (const auto& [likeness, pair] : links) {
    const auto a = static_cast<uint16_t>(pair >> 16);
    const auto b = static_cast<uint16_t>(pair);
    Order& head = paths[path_of[a]];
    Order& tail = paths[path_of[b]];
    const auto ends = [](const Order& path, uint16_t label) {
      return path.front() == label || path.back() == label;
    };
    if (&head == &tail || !ends(head, a) || !ends(tail, b)) continue;
    if (head.back() != a) std::ranges::reverse(head);
    if (tail.front() != b) std::ranges::reverse(tail);
    for (const uint16_t label : tail) path_of[label] = path_of[a];
    head.insert(head.end(), tail.begin(), tail.end());
    tail.clear();
  }
  Order order;
  for (const Order& path : paths) order.insert(order.end(), path.begin(), path.end());
  return order;
}

}  // namespace

Order Inverse(const Order& order) {
  Order ranks(order.size());
  for (size_t i = 0; i < order.size(); ++i) ranks[order[i]] = static_cast<uint16_t>(i);
  return ranks;
}

Order ChooseOrder(std::span<const uint16_t> labels, size_t width, std::span<const Shade> shades,
                  std::span<const uint64_t> values) {
  const size_t colours = shades.size();
  Order best = SortedBy(colours, [&](uint16_t label) {
    const auto [red, green, blue, alpha] = shades[label];
    return 5 * red + 9 * green + 2 * blue + 16 * alpha;
  });
  if (colours == 2) return best;
  const std::vector<Contact> contacts = CountContacts(labels, width, colours);
  int64_t least = CostOf(best, contacts);
  for (const Order& order :
       {SortedBy(colours, [&](uint16_t label) { return values[label]; }),
        ChainByLikeness(contacts, shades, true), ChainByLikeness(contacts, shades, false)}) {
    const int64_t cost = CostOf(order, contacts);
    if (cost >= least) continue;
    least = cost;
    best = order;
  }
  return best;
}

}  // namespace cosette::image::palette
