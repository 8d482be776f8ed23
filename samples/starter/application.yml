greeting:
  salutation: Good morning
