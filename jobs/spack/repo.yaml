repo:
  namespace: filmwave
