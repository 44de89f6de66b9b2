import { element } from "./dom";
import { decodeFrame, type Frame, type Message } from "./protocol";

/** The WebSocket to the server. If it drops while the server lives on, the page loads again, which loses nothing. */
export class Link {
  private readonly socket = new WebSocket(new URL("socket", location.href.replace(/^http/, "ws")));

  constructor(receive: (frame: Frame) => void) {
    this.socket.binaryType = "arraybuffer";
    this.socket.onmessage = (event) => receive(decodeFrame(event.data));
    this.socket.onclose = () => {
      const check = () => fetch("icon.svg").then((response) => (response.ok ? location.reload() : Promise.reject()));
      setTimeout(() => check().catch(() => element("offline").removeAttribute("hidden")), 500);
    };
  }

  get isOpen(): boolean {
    return this.socket.readyState === WebSocket.OPEN;
  }

  send(message: Message): void {
    if (this.isOpen) this.socket.send(JSON.stringify(message));
  }
}
