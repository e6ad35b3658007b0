#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "jsrin/api.hpp"
#include "jsrin/instance.hpp"
#include "jsrin/plan.hpp"

// Readers throw InputError with the file, the place and the cause. A file is written whole or not
// at all.
namespace jsrin {

JSRIN_API Instance read_instance(const std::filesystem::path& file);
JSRIN_API Plan read_plan(const std::filesystem::path& file);

/// `source` stands for the file's name in messages.
JSRIN_API Instance parse_instance(std::string_view bytes, std::string_view source = "instance");
JSRIN_API Plan parse_plan(std::string_view bytes, std::string_view source = "plan");

JSRIN_API std::string to_json(const Instance& instance);
JSRIN_API std::string to_json(const Plan& plan);

JSRIN_API void write_instance(const std::filesystem::path& file, const Instance& instance);
JSRIN_API void write_plan(const std::filesystem::path& file, const Plan& plan);

/// Writes a valid plan as the CSV files of docs/tables.md, making the folder if need be.
JSRIN_API void write_tables(const std::filesystem::path& folder, const Instance& instance,
                            const Plan& plan);

/// A short account of a plan for a person to read.
JSRIN_API std::string summarize(const Instance& instance, const Plan& plan);

}  // namespace jsrin
