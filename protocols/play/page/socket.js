// The line to the server, and the browser's copy of the game, from which a reload goes on.

const KEY = "plyout-table";
const RETRY_MS = 1500;
const MAX_REQUEST = 2 << 20;
let socket, hear, latest;

function stored(storage) {
  try {
    return JSON.parse(window[storage].getItem(KEY));
  } catch {
    return null;
  }
}

function store(snapshot) {
  latest = snapshot;
  try {
    for (const storage of [sessionStorage, localStorage])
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
    const resumed = ask("hello", {
      stored: own ?? stored("localStorage") ?? {},
      own: Boolean(own),
    });
    if (!resumed) ask("hello", { stored: {}, own: false });
  };
  socket.onmessage = ({ data }) => {
    const news = JSON.parse(data);
    if (news.is === "snapshot") store(news.snapshot);
    else hear(news);
  };
  socket.onclose = ({ reason }) => {
    hear({ is: "closed", text: reason || "plyout-play is not answering. The game is kept." });
    setTimeout(connect, RETRY_MS, hear);
  };
}

/** Whether the request was small enough to send. */
export function ask(what, details = {}) {
  const request = JSON.stringify({ do: what, ...details });
  const fits = new TextEncoder().encode(request).length <= MAX_REQUEST;
  if (!fits) hear({ is: "error", text: "The server takes no more than 2 MiB at once." });
  else if (socket.readyState === WebSocket.OPEN) socket.send(request);
  return fits;
}
