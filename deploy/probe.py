"""A container's health check, which exits with 0 if its service is ready. It needs only Python."""

import http.client
import os
import sys


def main() -> int:
    service = http.client.HTTPConnection("127.0.0.1", int(os.environ["HAULAGE_PORT"]))
    try:
        service.request("GET", "/health/ready")
        answer = service.getresponse()
        print(answer.read().decode(), end="")
    except (OSError, http.client.HTTPException) as error:
        print(f"not answering: {error}")
        return 1
    return 0 if answer.status == 200 else 1


if __name__ == "__main__":
    sys.exit(main())
