"""What is owed: payments, statements, interest, exposure and the journal."""
