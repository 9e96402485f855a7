// Mail between processes. Each numbers data values in the order in which it meets them, so a key travels as
// its bits of known size and the sender's coordinates, each spelt out the first time that a receiver gets it.
#pragma once

#include <cstdint>
#include <vector>

#include "runtime/engines/colouring/shard.hpp"

namespace munu::mpi {

using Packet = Array<Word>;

// Packets between two ranks must be decoded in the order in which they were encoded.
class MailCodec : public colouring::KeyDigest {
 public:
  MailCodec(const ImplicitGame& game, const KeyLayout& layout, std::size_t ranks);

  // Whether keys differ between processes at all.
  bool translates() const { return !open_slots_.empty(); }
  Word digest(const KeyLayout& layout, const Word* key) override;

  // Empties `mail`.
  void encode(const KeyLayout& layout, colouring::Mail& mail, std::size_t receiver, Packet& packet);
  void decode(const Packet& packet, std::size_t sender, KeyLayout& layout, colouring::Mail& mail);

 private:
  // A slot without a known size.
  struct OpenSlot {
    SlotIndex slot;
    std::vector<Word> digests;                            // of each coordinate's bytes; 0 until needed
    std::vector<std::vector<bool>> spelt_to;              // by rank and coordinate
    std::vector<std::vector<Coordinate>> own_coordinate;  // by rank and that rank's coordinate
  };

  std::size_t row_words() const { return 1 + known_words_ + (open_slots_.size() + 1) / 2; }
  void copy_known_bits(const Word* key, Word* copy) const;
  void spell(std::size_t open, Coordinate coordinate, std::size_t receiver, Packet& packet);
  void learn_spellings(const Word* next, const Word* end, std::size_t sender, KeyLayout& layout);

  const ImplicitGame& game_;
  std::vector<OpenSlot> open_slots_;
  std::size_t known_words_;
  Word last_known_mask_;
  std::vector<Word> scratch_;
};

}  // namespace munu::mpi
