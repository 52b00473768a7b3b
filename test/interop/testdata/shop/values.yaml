image: shop:1
replicas: 1
debug: true
reports: false
