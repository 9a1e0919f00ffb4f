version: v2
modules:
  - path: proto
lint:
  use:
    - STANDARD
  except:
    # Every RPC is a long-lived stream, whose messages are named for what they are.
    - RPC_REQUEST_STANDARD_NAME
    - RPC_RESPONSE_STANDARD_NAME
