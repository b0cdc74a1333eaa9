// The platform lists sockets that are closing, and throws when they are used.

export function sendIfOpen(socket: WebSocket, message: string | Uint8Array): void {
  if (socket.readyState === WebSocket.OPEN) socket.send(message);
}

export function closeSocket(socket: WebSocket, code: number, reason: string): void {
  try {
    socket.close(code, reason);
  } catch {
    // It was closed already.
  }
}
