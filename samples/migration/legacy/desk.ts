export class Desk {
  constructor(private readonly loans: { lend(member: string, title: string): string }) {}

  serve(member: string, title: string): void {
    console.log(`${member} asks for ${title}: ${this.loans.lend(member, title)}`);
  }
}
