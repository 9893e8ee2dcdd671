# One image for every service and command. Build it from the project's root.
FROM python:3.11-slim AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/trmarket \
    && /opt/trmarket/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.11-slim
RUN useradd --uid 10001 --no-create-home --shell /usr/sbin/nologin trmarket
COPY --from=build /opt/trmarket /opt/trmarket
ENV PATH=/opt/trmarket/bin:$PATH HOME=/tmp PYTHONUNBUFFERED=1
# A number, because Kubernetes cannot tell that a name is not root.
USER 10001
EXPOSE 8000
ENTRYPOINT ["trmarket"]
CMD ["--help"]
