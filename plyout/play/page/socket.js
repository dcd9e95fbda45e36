// The line to the server, and the browser's copy of the game, from which a reload goes on.

const KEY = "plyout-table";
const RETRY_MS = 1500;
const MAX_REQUEST = 2 << 20;
const REPLACERS = ["new", "open", "replay", "set_up"];
const SUFFIXES = { "{": "json", "[": "pdn" };
let socket, hear, latest, offered, keepsLast;

function stored(storage) {
  try {
    return JSON.parse(window[storage].getItem(KEY));
  } catch {
    return null;
  }
}

/** The stored game, which could not be taken up, is about to be replaced. */
function rescue() {
  keepsLast = false;
  const texts = [offered.main_line, offered.record].filter((text) => text?.trim?.());
  if (offered.unsaved === false || !texts.length) return;
  if (confirm("Your last game could not be taken up, and has not been saved. Save it as a file?"))
    for (const text of texts)
      hear({ is: "file", name: `last-game.${SUFFIXES[text[0]] ?? "sgf"}`, text });
}

function store(snapshot) {
  latest = snapshot;
  if (keepsLast && snapshot.unsaved) rescue();
  try {
    for (const storage of keepsLast ? [] : [sessionStorage, localStorage])
      storage.setItem(KEY, JSON.stringify(snapshot));
  } catch {
    hear({ is: "notice", text: "The browser cannot store this game. Save it before you reload." });
  }
}

export function connect(listener) {
  hear = listener;
  socket = new WebSocket(`ws://${location.host}/socket`);
  socket.onopen = () => {
    const own = latest ?? stored("sessionStorage");
    offered = own ?? stored("localStorage") ?? {};
    const resumed = ask("hello", { stored: offered, own: Boolean(own) });
    if (!resumed) ask("hello", { stored: {}, own: false });
  };
  socket.onmessage = ({ data }) => {
    const news = JSON.parse(data);
    if (news.is === "snapshot") store(news.snapshot);
    else hear(news);
    if (news.is === "welcome") keepsLast = news.unsaved === "keep";
    if (news.unsaved === "offer" && confirm("Your last game has not been saved. Go back to it?"))
      ask("hello", { stored: offered, own: true });
  };
  socket.onclose = ({ reason }) => {
    const advice = "The game is kept: start it again, and open the address that it prints.";
    hear({ is: "closed", text: reason || `plyout-play is not answering. ${advice}` });
    setTimeout(connect, RETRY_MS, hear);
  };
}

/** False if the request was too large to send, or the person thought better of it. */
export function ask(what, details = {}) {
  const discards = latest?.unsaved && REPLACERS.includes(what);
  if (discards && !confirm("This game has not been saved. Discard it?")) return false;
  const request = JSON.stringify({ do: what, ...details });
  const fits = new TextEncoder().encode(request).length <= MAX_REQUEST;
  if (!fits) hear({ is: "error", text: "The server takes no more than 2 MiB at once." });
  else if (socket.readyState === WebSocket.OPEN) socket.send(request);
  return fits;
}
