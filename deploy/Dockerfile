# One image for every service. Build it from the top of the repository.
FROM python:3.11-slim AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/haulage \
    && /opt/haulage/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.11-slim
RUN useradd --uid 10001 --create-home haulage
COPY --from=build /opt/haulage /opt/haulage
WORKDIR /home/haulage
COPY --chown=haulage deploy/apply_acls.py deploy/acls.csv deploy/probe.py deploy/
ENV PATH=/opt/haulage/bin:$PATH PYTHONUNBUFFERED=1
USER 10001
CMD ["haulage", "--help"]
