// Opens and saves records. The browser reads and writes the files; the server never does.

import { $, html } from "./dom.js";
import { ask } from "./socket.js";

const MAX_BYTES = 1 << 20;
let refuse;

function open(file) {
  if (!file) return;
  if (file.size > MAX_BYTES)
    return refuse(`${file.name} is larger than 1 MiB. Give it to plyout-play as an argument.`);
  const reader = new FileReader();
  reader.onload = () => ask("open", { content: reader.result.split(",")[1] ?? "" });
  reader.onerror = () => refuse(`${file.name} cannot be read.`);
  reader.readAsDataURL(file);
}

export const openText = (text) => open(new File([text], "The text"));

export function listenForFiles(refusal) {
  refuse = refusal;
  document.onpaste = ({ target, clipboardData }) => {
    const text = clipboardData.getData("text").trim();
    if (text && !target.closest("input, textarea")) openText(text);
  };
  $("#open").onclick = () => $("#file").click();
  $("#file").onchange = ({ target }) => {
    open(target.files[0]);
    target.value = "";
  };
  document.ondragover = (event) => event.preventDefault();
  document.ondrop = (event) => {
    event.preventDefault();
    open(event.dataTransfer.files[0]);
  };
}

export function download({ name, text }) {
  const href = URL.createObjectURL(new Blob([text]));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
