"""What a sorter and a triangulator share: the life cycle, the report, and their memory."""
