// The slider, the play button and their keys.

// A timeline plays in about a quarter of a minute, but no frame lingers or flickers.
const FRAME_MILLISECONDS = Math.min(700, Math.max(50, 15000 / frames.length));
const LAST_FRAME = frames.length - 1;

let playing = null;

function pause() {
  clearInterval(playing);
  playing = null;
  show("play", "Play");
}

function goTo(frame) {
  pause();
  choose({ frame: Math.min(LAST_FRAME, Math.max(0, frame)) });
}

function playOrPause() {
  if (playing !== null) {
    pause();
    return;
  }
  goTo(chosen.frame === LAST_FRAME ? 0 : chosen.frame);
  show("play", "Pause");
  playing = setInterval(() => {
    if (chosen.frame + 1 >= LAST_FRAME) {
      goTo(LAST_FRAME);
    } else {
      choose({ frame: chosen.frame + 1 });
    }
  }, FRAME_MILLISECONDS);
}

function pressKey(event) {
  const action = {
    ArrowLeft: () => goTo(chosen.frame - 1),
    ArrowRight: () => goTo(chosen.frame + 1),
    // On a button, the space bar presses that button.
    " ": event.target.tagName === "BUTTON" ? null : playOrPause,
  }[event.key];
  if (action && !event.altKey && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    action();
  }
}

function connectPlayer() {
  const input = ({ target }) => goTo(Number(target.value));
  const peak = () => goTo(frames.findLastIndex((frame) => frame.period <= data.peak));
  show("map-bar",
    html("button", { id: "play", click: playOrPause }, "Play"),
    html("input", { id: "slider", type: "range", min: 0, max: LAST_FRAME, "aria-label": "Period", input }),
    html("button", { id: "peak", click: peak, title: "The period with the most work" }, "Peak"));
  document.addEventListener("keydown", pressKey);
}

function renderPlayer({ time }) {
  byId("slider").value = chosen.frame;
  byId("slider").setAttribute("aria-valuetext", time);
}
