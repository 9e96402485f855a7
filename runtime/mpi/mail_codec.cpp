// A packet is the numbers of visits and of notices, the visits, the notices, and then the spellings: each
// an open slot with a coordinate, a length, and that many bytes.
#include "runtime/mpi/mail_codec.hpp"

#include <algorithm>
#include <cstring>
#include <functional>
#include <string>

namespace munu::mpi {
namespace {

using colouring::Notice;

constexpr std::size_t kHeaderWords = 2;

std::size_t words_for(std::size_t bytes) { return (bytes + sizeof(Word) - 1) / sizeof(Word); }

void append_bytes(Packet& packet, const void* bytes, std::size_t count) {
  if (count == 0) return;
  const std::size_t start = packet.size();
  packet.resize(start + words_for(count));
  packet.back() = 0;
  std::memcpy(&packet[start], bytes, count);
}

template <class Values>
decltype(auto) grown_to(Values& values, Coordinate coordinate) {
  if (coordinate >= values.size()) values.resize(std::size_t{coordinate} + 1 + coordinate / 4);
  return values[coordinate];
}

}  // namespace

MailCodec::MailCodec(const ImplicitGame& game, const KeyLayout& layout, std::size_t ranks)
    : game_(game),
      known_words_(layout.known_bits() / 64 + 1),
      last_known_mask_((Word{1} << layout.known_bits() % 64) - 1) {
  if (known_words_ > 1 && last_known_mask_ == 0) {
    --known_words_;
    last_known_mask_ = ~Word{0};
  }
  scratch_.resize(known_words_);
  for (SlotIndex slot = 1; slot < game.shape().slots.size(); ++slot) {
    if (game.shape().slots[slot].known_size != 0) continue;
    open_slots_.push_back(
        {slot, {}, std::vector<std::vector<bool>>(ranks), std::vector<std::vector<Coordinate>>(ranks)});
  }
}

void MailCodec::copy_known_bits(const Word* key, Word* copy) const {
  KeyRows::copy(key, known_words_, copy);
  copy[known_words_ - 1] &= last_known_mask_;
}

Word MailCodec::digest(const KeyLayout& layout, const Word* key) {
  copy_known_bits(key, scratch_.data());
  Word sum = fold_key(scratch_.data(), known_words_);
  for (OpenSlot& open : open_slots_) {
    const Coordinate coordinate = layout.get(key, open.slot);
    if (coordinate == 0) continue;
    Word& known = grown_to(open.digests, coordinate);
    if (known == 0)
      known =
          scramble(std::hash<std::string>()(game_.export_coordinate(open.slot, coordinate)) + open.slot) | 1;
    sum += known;
  }
  return sum;
}

void MailCodec::spell(std::size_t open, Coordinate coordinate, std::size_t receiver, Packet& packet) {
  auto is_spelt = grown_to(open_slots_[open].spelt_to[receiver], coordinate);
  if (coordinate == 0 || is_spelt) return;
  is_spelt = true;
  const std::string bytes = game_.export_coordinate(open_slots_[open].slot, coordinate);
  packet.push_back(Word{open} << 32 | coordinate);
  packet.push_back(bytes.size());
  append_bytes(packet, bytes.data(), bytes.size());
}

void MailCodec::encode(const KeyLayout& layout, colouring::Mail& mail, std::size_t receiver, Packet& packet) {
  KeyRows& visits = mail.visits;
  visits.widen(1 + layout.words());
  packet.assign({visits.size(), mail.notices.size()});
  if (translates()) {
    packet.resize(kHeaderWords + visits.size() * row_words(), 0);
  } else {
    append_bytes(packet, visits[0], visits.bytes());
  }
  append_bytes(packet, mail.notices.data(), mail.notices.size() * sizeof(Notice));
  for (std::size_t row = 0; translates() && row < visits.size(); ++row) {
    const std::size_t start = kHeaderWords + row * row_words();
    packet[start] = visits[row][0];
    copy_known_bits(visits[row] + 1, &packet[start + 1]);
    for (std::size_t open = 0; open < open_slots_.size(); ++open) {
      const Coordinate coordinate = layout.get(visits[row] + 1, open_slots_[open].slot);
      packet[start + 1 + known_words_ + open / 2] |= Word{coordinate} << (open % 2 * 32);
      spell(open, coordinate, receiver, packet);
    }
  }
  mail.clear();
}

void MailCodec::learn_spellings(const Word* next, const Word* end, std::size_t sender, KeyLayout& layout) {
  for (; next < end; next += 2 + words_for(next[1])) {
    OpenSlot& open = open_slots_[next[0] >> 32];
    const Coordinate coordinate =
        game_.import_coordinate(open.slot, {reinterpret_cast<const char*>(next + 2), next[1]});
    grown_to(open.own_coordinate[sender], static_cast<Coordinate>(next[0])) = coordinate;
    if (!layout.fits(open.slot, coordinate)) layout.widen(open.slot, coordinate);
  }
}

void MailCodec::decode(const Packet& packet, std::size_t sender, KeyLayout& layout, colouring::Mail& mail) {
  const std::size_t visit_count = packet[0];
  const std::size_t notice_bytes = packet[1] * sizeof(Notice);
  const Word* rows = packet.data() + kHeaderWords;
  const Word* notices = rows + visit_count * (translates() ? row_words() : 1 + layout.words());
  learn_spellings(notices + words_for(notice_bytes), packet.data() + packet.size(), sender, layout);
  mail.clear();
  mail.notices.resize(packet[1]);
  if (notice_bytes > 0) std::memcpy(mail.notices.data(), notices, notice_bytes);
  mail.visits.widen(1 + layout.words());
  Word* visit = mail.visits.append(visit_count);
  if (!translates()) return static_cast<void>(std::copy(rows, notices, visit));
  for (; rows < notices; rows += row_words(), visit += mail.visits.width()) {
    std::fill(std::copy_n(rows, 1 + known_words_, visit), visit + mail.visits.width(), 0);
    for (std::size_t open = 0; open < open_slots_.size(); ++open) {
      const auto coordinate = static_cast<Coordinate>(rows[1 + known_words_ + open / 2] >> (open % 2 * 32));
      if (coordinate != 0)
        layout.set(visit + 1, open_slots_[open].slot, open_slots_[open].own_coordinate[sender][coordinate]);
    }
  }
}

}  // namespace munu::mpi
