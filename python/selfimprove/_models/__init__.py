"""What a sorter and a triangulator share: their life cycle, and who owns them."""
