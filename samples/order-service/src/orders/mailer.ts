export interface Mailer {
  send(to: string, text: string): unknown;
}

/** Name another class in beans.xml to send real mail. */
export class ConsoleMailer implements Mailer {
  send(to: string, text: string): void {
    console.log(JSON.stringify({ to, text }));
  }
}
