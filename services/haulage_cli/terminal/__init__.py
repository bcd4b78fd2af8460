"""Options, output and questions that the commands share."""
