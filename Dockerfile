FROM python:3.11-slim-bookworm AS base
# Numba keys its cache on the CPU model. Kernels built for "generic" load on any machine of one architecture.
ENV PATH=/opt/dueshop/bin:$PATH NUMBA_CPU_NAME=generic

FROM base AS build
ENV UV_NO_CACHE=1
WORKDIR /src
RUN python -m pip install --no-cache-dir --target /src/.tools "uv<1"
# The pins are constraints, so they fix the versions of what the service needs and bring no test tools.
COPY pyproject.toml requirements.txt ./
RUN python -m venv --without-pip /opt/dueshop \
 && .tools/bin/uv pip install --python /opt/dueshop -r pyproject.toml -c requirements.txt
COPY README.md LICENSE ./
COPY engine engine
COPY schemas schemas
COPY services services
COPY worker worker
COPY examples examples
COPY deploy/image deploy/image
COPY deploy/image/entrypoint.sh /opt/dueshop/bin/entrypoint
# The running image cannot write bytecode. Importing writes it now, for the modules that are used and no others.
RUN .tools/bin/uv pip install --python /opt/dueshop --no-deps . \
 && NUMBA_CACHE_DIR=/opt/dueshop/kernels python -c "from dueshop.methods import warm_up; warm_up()" \
 && python deploy/image/import_all.py \
 && chmod -R a+rX /opt/dueshop

FROM base
COPY --from=build /opt/dueshop /opt/dueshop
ENV HOME=/tmp NUMBA_CACHE_DIR=/tmp/kernels
USER 10001:10001
WORKDIR /tmp
EXPOSE 8000
ENTRYPOINT ["entrypoint"]
CMD ["gateway", "--host", "0.0.0.0", "--port", "8000"]
