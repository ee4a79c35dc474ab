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
COPY README.md LICENSE deploy/import_all.py ./
COPY engine engine
COPY schemas schemas
COPY services services
COPY worker worker
COPY examples examples
# The running image can write neither kernels nor bytecode beside the code, so both are made now.
RUN .tools/bin/uv pip install --python /opt/dueshop --no-deps . \
 && python -c "from dueshop.methods import warm_up; warm_up()" \
 && python import_all.py \
 && chmod -R a+rX /opt/dueshop

FROM base
COPY --from=build /opt/dueshop /opt/dueshop
ENV HOME=/tmp
USER 10001:10001
WORKDIR /tmp
EXPOSE 8000
ENTRYPOINT ["dueshop"]
CMD ["gateway", "--host", "0.0.0.0", "--port", "8000"]
