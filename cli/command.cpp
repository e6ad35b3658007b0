#include "command.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <string_view>

#include "support/version.hpp"

namespace jsrin::cli {

void Command::custom(const std::string& names, const std::string& placeholder,
                     const std::string& help, Times times, const Reader& read) {
  const auto read_all = [names, read](const CLI::results_t& texts) {
    try {
      std::for_each(texts.begin(), texts.end(), read);
    } catch (const InputError& error) {
      throw InputError(names.substr(names.find(',') + 1) + ": " + error.what());
    }
    return true;
  };
  CLI::Option* option = app_->add_option(names, CLI::callback_t(read_all), help);
  option->type_name(placeholder)->required(times == Times::once || times == Times::at_least_once);
  if (times == Times::any || times == Times::at_least_once) {
    option->take_all();
    if (option->get_positional()) {
      option->expected(1, -1)->allow_extra_args();
    }
  }
}

void Command::flag(const std::string& names, bool& target, const std::string& help) {
  app_->add_flag_callback(
      names, [&target] { target = true; }, help);
}

void Command::on_chosen(const std::function<int()>& run) {
  app_->callback([run, exit_code = exit_code_] { *exit_code = run(); });
}

int dispatch(int argc, char** argv, const std::vector<Subcommand>& subcommands) {
  CLI::App app("Plans a sliced network: shares, admission, routes and where the work runs.",
               "jsrin");
  app.set_version_flag("--version", std::string("jsrin ") + release_version());
  app.require_subcommand(0, 1);
  int exit_code = kDone;
  for (const Subcommand& subcommand : subcommands) {
    Command command(*app.add_subcommand(subcommand.name, subcommand.help), exit_code);
    // Defining the options of all would take a good part of a small run's time.
    if (std::find(argv, argv + argc, std::string_view(subcommand.name)) != argv + argc) {
      subcommand.define(command);
    }
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    const auto chosen = app.get_subcommands();
    const std::string name = chosen.empty() ? "" : chosen.front()->get_name() + " ";
    throw InputError(std::string(error.what()) + "; see jsrin " + name + "--help");
  }
  if (app.get_subcommands().empty()) {
    std::cerr << app.help();
    return kBadInput;
  }
  return exit_code;
}

}  // namespace jsrin::cli
