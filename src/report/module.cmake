# Joins each page's markup, style and script, and embeds the results as strings.
set(page_folder ${CMAKE_CURRENT_LIST_DIR}/page)

function(read_page_files result)
  set(text "")
  foreach(file IN LISTS ARGN)
    file(READ ${page_folder}/${file} part)
    string(APPEND text "${part}\n")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page_folder}/${file})
  endforeach()
  set(${result} "${text}" PARENT_SCOPE)
endfunction()

# Sets NAME_page. The scripts are in order: each may use those before it.
function(join_page name)
  read_page_files(page_script elements.js network.js spread.js map.js map_labels.js
    map_controls.js ${ARGN} resources/none.js ${name}/main.js)
  read_page_files(page_style report.css ${name}/style.css)
  read_page_files(map_card map.html)
  read_page_files(page_body ${name}/body.html)
  string(CONFIGURE "${page_body}" page_body @ONLY)
  read_page_files(page report.html)
  string(CONFIGURE "${page}" page @ONLY)
  set(${name}_page "${page}" PARENT_SCOPE)
endfunction()

join_page(plan plan/division.js plan/figures.js plan/scene.js plan/place.js plan/users.js
  plan/panels.js plan/comparison.js plan/no_chains.js)
# For an instance with chains, the second takes the place of the first in the plans' page.
read_page_files(no_chains_script plan/no_chains.js)
read_page_files(chains_script chains/figures.js chains/walk.js chains/user.js chains/layers.js
  chains/panels.js chains/main.js)
join_page(timeline series.js timeline/figures.js timeline/player.js timeline/axis.js
  timeline/curves.js timeline/savings.js timeline/sleep.js)
join_page(failures series.js failures/figures.js failures/scenes.js failures/list.js failures/panels.js)
join_page(scenarios scenarios/figures.js scenarios/scenes.js scenarios/panels.js)
# Likewise for an instance with resources, ways in or links that sleep, in each page.
read_page_files(no_resources_script resources/none.js)
read_page_files(plan_resources resources/marks.js resources/figures.js resources/service.js
  resources/panels.js resources/plan.js)
read_page_files(timeline_resources resources/marks.js resources/timeline.js)
read_page_files(failures_resources resources/marks.js resources/failures.js)

set(generated ${PROJECT_BINARY_DIR}/generated)
configure_file(${CMAKE_CURRENT_LIST_DIR}/page_text.hpp.in ${generated}/report_page_text.hpp @ONLY)
target_include_directories(${target} SYSTEM PRIVATE ${generated})
