export class Reminders {
  locale = 'en';
  graceDays = 0;

  constructor(outbox) {
    this.outbox = outbox;
  }

  setMessageSource(messages) {
    this.messages = messages;
  }

  async remind(invoices) {
    for (const { id, amount, daysLate } of invoices.filter((invoice) => invoice.daysLate > this.graceDays)) {
      await this.outbox.send(this.messages.getMessage('overdue', [id, amount, daysLate], this.locale));
    }
  }
}
