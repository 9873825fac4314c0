# Any Debian image with Python 3.11 to 3.14 can stand in, such as one from an internal mirror.
ARG BASE=python:3.11.13-slim-bookworm

FROM ${BASE} AS build
RUN python -m venv /opt/venv
ENV PATH=/opt/venv/bin:$PATH
WORKDIR /source
COPY requirements.txt .
RUN pip install --no-cache-dir --only-binary :all: --requirement requirements.txt
COPY . .
# The cache is keyed by path: a script in docker/ imports the installed package, not this folder's.
RUN pip install --no-cache-dir --no-deps . \
    && sh docker/kernels.sh compile /opt/kernels python docker/warm.py

FROM ${BASE}
RUN useradd --uid 10001 --user-group --no-create-home --home-dir /tmp frontier \
    && install -d -o 10001 -g 0 -m 770 /data
COPY --from=build /opt /opt
COPY docker/kernels.sh docker/health.py docker/warm.py /opt/
ENV PATH=/opt/venv/bin:$PATH FRONTIER_DATA=/data PYTHONUNBUFFERED=1 MALLOC_ARENA_MAX=2
USER 10001
WORKDIR /data
RUN sh /opt/kernels.sh check /opt/kernels python /opt/warm.py
VOLUME /data
EXPOSE 8501
HEALTHCHECK --interval=30s --timeout=10s --start-period=30s CMD ["python", "/opt/health.py"]
ENTRYPOINT ["sh", "/opt/kernels.sh", "use", "/opt/kernels"]
CMD ["frontier", "app", "--host", "0.0.0.0"]
