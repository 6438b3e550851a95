"""What can be done with a sound request. The command line and the service both come here."""
